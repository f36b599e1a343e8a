import MagicString from "magic-string";
import type { Node } from "oxc-parser";
import type { Module } from "../source/module.js";
import type { Plan } from "./plan.js";
import { unusedPrefix } from "./unused-prefix.js";

const LINE_BREAKS = /\r\n?|[\n\u2028\u2029]/g;

/**
 * Turns each planned chain, where it stands, into
 *   run(state ??= site(layout, names), match, req, (slot) => { switch (slot) { case 0: return (first argument); … } })
 * The user's expressions are not moved or copied, so their scope and their lines stay as they were.
 */
export const rewrite = (module: Module, plans: readonly Plan[], runtime: string): MagicString => {
  const { text } = module;
  const output = new MagicString(text);
  const prefix = unusedPrefix(module);

  const fill = (start: number, end: number, before: string, after = ""): void => {
    const filling = before + (text.slice(start, end).match(LINE_BREAKS)?.join("") ?? "") + after;
    if (start < end) output.update(start, end, filling);
    else output.appendRight(start, filling);
  };

  for (const [
    number,
    { chain, root, runner, layout, args, settled, watched, insertions },
  ] of plans.entries()) {
    const input = root.arguments[0] as Node;
    const state = `${prefix}${number} ??= ${prefix}site(${JSON.stringify(layout)}, ${settled.length})`;
    fill(chain.end.start, root.callee.start, `${prefix}${runner}(${state}, (`);
    fill(root.callee.end, input.start, "), (");
    for (const { at, text } of insertions) output.appendRight(at, text);
    let previous = input;
    for (const [slot, arg] of args.entries()) {
      const close = slot === 0 ? `), (${prefix}slot) => { switch (${prefix}slot) {` : ");";
      fill(previous.end, arg.start, close, ` case ${slot}: return (`);
      previous = arg;
    }
    const names = settled.map((name, at) => ` case ${-3 - at}: return ${name};`).join("");
    const reads = `case -1: return [${watched.join(", ")}];${names}`;
    fill(previous.end, chain.end.end, ");", ` ${reads} } })`);
  }

  // As the first import, it is ready even when a cycle calls these routes before their module has run.
  const first = module.program.body.find(
    (statement) => !("directive" in statement && statement.directive),
  ) as Node;
  const names = ["site", ...new Set(plans.map(({ runner }) => runner))];
  const imports = names.map((name) => `${name} as ${prefix}${name}`).join(", ");
  const states = plans.map((_, number) => `${prefix}${number}`).join(", ");
  const start = Math.min(first.start, ...decoratorsOf(first).map((decorator) => decorator.start));
  return output.appendLeft(start, `import { ${imports} } from ${JSON.stringify(runtime)}; var ${states}; `);
};

/** Decorators may stand before the `export` of their class, outside its statement. */
const decoratorsOf = (statement: Node): readonly Node[] =>
  (statement as { declaration?: { decorators?: Node[] } }).declaration?.decorators ?? [];

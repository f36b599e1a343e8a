import type { Node } from "oxc-parser";
import type { Module } from "../source/module.js";
import { contains, unwrap } from "../source/syntax.js";
import { capturesNothing, isTopLevel } from "./closure.js";
import { isSetOnce } from "./definition.js";
import { unusedPrefix } from "./unused-prefix.js";

/** Text to put into the source. */
export interface Insertion {
  readonly at: number;
  readonly text: string;
}

/**
 * A handler's second argument is the value that is matched. So `({ id }) => find(id, req)` can be written
 * `({ id }, req) => find(id, req)`, which is made once and not for each request.
 */
export const withRequestParameter = (written: Node, input: Node, module: Module): Insertion[] | undefined => {
  const handler = unwrap(written);
  const request = module.scopes.bindings.get(unwrap(input));
  if (handler.type !== "ArrowFunctionExpression" || !request || !isSetOnce(request)) return undefined;
  if (isTopLevel(request, module)) return undefined;
  const uses = request.references.filter((use) => contains(handler, use));
  const [first, second] = handler.params;
  if (uses.length === 0 || second || first?.type === "RestElement") return undefined;
  // A default value would read the new parameter before it is set.
  if (!uses.every((use) => contains(handler.body, use)) || !capturesNothing(handler, module, request))
    return undefined;

  // TypeScript allows no parameter after `values?`.
  if (first && "optional" in first && first.optional) return undefined;

  const { name } = request.id;
  const head = module.text.slice(handler.start, first?.start ?? handler.body.start);
  if (first) {
    const bare = /^(?:async\s+)?$/.test(head);
    if (!bare && !/\(\s*$/.test(head)) return undefined;
    const end = { at: first.end, text: `, ${name}${bare ? ")" : ""}` };
    return bare ? [{ at: first.start, text: "(" }, end] : [end];
  }
  const opening = /^(?:async\s*)?\(/.exec(head)?.[0];
  return opening
    ? [{ at: handler.start + opening.length, text: `${unusedPrefix(module)}values, ${name}` }]
    : undefined;
};

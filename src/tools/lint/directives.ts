import type { Module } from "../source/module.js";
import { RULES } from "./diagnostic.js";

const MARK = "route-lint-disable-next-line";

/** One rule named by a `route-lint-disable-next-line` comment; every rule if it names none. */
export interface Directive {
  readonly offset: number;
  /** The line that it applies to. */
  readonly line: number;
  readonly rule: string | undefined;
}

export const directivesIn = (module: Module): Directive[] =>
  (module.text.includes(MARK) ? module.comments : []).flatMap(({ value, start, end }) => {
    // What follows ` -- ` is the reason.
    const [mark, ...rules] = value.replace(/\s--(?:\s.*)?$/s, "").match(/[^\s,*]+/g) ?? [];
    if (mark !== MARK) return [];
    const line = module.lines.position(end).line + 1;
    return (rules.length > 0 ? rules : [undefined]).map((rule) => ({ offset: start, line, rule }));
  });

export const unusedMessage = ({ rule }: Directive): string =>
  rule === undefined || Object.hasOwn(RULES, rule)
    ? `The next line has no ${rule ?? "problem"} to silence. Remove this comment`
    : `There is no rule ${JSON.stringify(rule)}. Name one of ${Object.keys(RULES).slice(0, -1).join(", ")}`;

import { match } from "ts-pattern";
import { REFUSED } from "../../pattern/codec.js";
import { extract } from "../../pattern/extract.js";
import { Methods } from "../../pattern/method.js";
import { consumedBy, Parts } from "../../pattern/path.js";
import { CONSUMED, MATCHED } from "../../pattern/subject.js";
import type { InternalReq } from "../http/request/internal-req.js";

interface Untyped {
  with(
    pattern: unknown,
    handler: (selected: unknown) => unknown,
  ): { otherwise(miss: () => unknown): unknown };
}

/** Hands a pattern to ts-pattern, and gives what it selects or `REFUSED`. */
export const readForeign = (pattern: unknown, subject: unknown): unknown =>
  (match(subject) as Untyped)
    .with(pattern, (selected) => (selected === subject ? {} : selected))
    .otherwise(() => REFUSED);

/** Our own `P._`. Importing that one would keep all of `P` in a bundle that has no use for it. */
export const ANYTHING: unique symbol = Symbol("anything");

/** A method pattern that we can read, as its names; `null` for a foreign one, `undefined` for `ANY`. */
export const namesOf = (pattern: unknown): readonly string[] | undefined | null => {
  if (pattern instanceof Methods) return pattern.names;
  return typeof pattern === "string" ? [pattern] : null;
};

export const isPair = (pattern: unknown): pattern is readonly [unknown, unknown] =>
  Array.isArray(pattern) && pattern.length === 2;

/** The values of a pattern, or `REFUSED`. It leaves on the path how much of it a mount would consume. */
export const readPattern = (pattern: unknown, req: InternalReq): unknown => {
  req[1][CONSUMED] = 0;
  if (pattern === ANYTHING) return {};
  if (!isPair(pattern) || !(pattern[1] instanceof Parts)) return readForeign(pattern, req);
  const names = namesOf(pattern[0]);
  if (names === null) return readForeign(pattern, req);
  if (names && !names.includes(req[0])) return REFUSED;
  const { parts } = pattern[1];
  const values = extract(parts, req.segments);
  if (!values) return REFUSED;
  req[1][CONSUMED] = consumedBy(parts);
  req[1][MATCHED] = parts;
  return values;
};

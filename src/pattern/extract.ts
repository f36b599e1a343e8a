import { REFUSED } from "./codec.js";
import { CLIMBS, type Part, POSITIONAL, type Rest } from "./part.js";

export type Values = Record<string, unknown>;

/** Sets an own property, also under the name `__proto__`. */
export const setOwn = (target: Values, name: string, value: unknown): void => {
  if (name !== "__proto__") target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
};

/** Adds one captured value under its name, or to `args` if it has none. */
export const capture = (values: Values, name: string, value: unknown): void => {
  if (name !== POSITIONAL) setOwn(values, name, value);
  else if (values.args) (values.args as unknown[]).push(value);
  else values.args = [value];
};

/** The value of a `rest` for these segments, or `REFUSED`. */
export const restValue = (rest: Rest, segments: string[]): string | string[] | typeof REFUSED => {
  if (!rest.joined) return segments;
  const joined = segments.join("/");
  return CLIMBS.test(joined) || (rest.nonEmpty && joined === "") ? REFUSED : joined;
};

/** Whether the length and the literals fit. It runs no parser, and rules out nearly every wrong case. */
const outlineFits = (parts: readonly Part[], segments: readonly string[]): boolean => {
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part;
    if (typeof part !== "string" && part.kind === "rest") return true;
    if (!segments[index] || (typeof part === "string" && part !== segments[index])) return false;
  }
  return parts.length === segments.length;
};

/** The values that `parts` take from `segments`, or `undefined` if they do not match. */
export const extract = (parts: readonly Part[], segments: readonly string[]): Values | undefined => {
  if (!outlineFits(parts, segments)) return undefined;
  const values: Values = {};
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as Part;
    if (typeof part === "string") continue;
    if (part.kind === "segment") {
      if (!part.take(segments[index] as string, values)) return undefined;
    } else if (part.name !== undefined) {
      const value =
        part.kind === "param"
          ? part.codec.parse(segments[index] as string)
          : restValue(part, segments.slice(index));
      if (value === REFUSED) return undefined;
      capture(values, part.name, value);
    }
  }
  return values;
};

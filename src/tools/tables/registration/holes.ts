import { Template, Unknown, type Value } from "./interpreter/values.js";

// An unknown piece of a path is written into it as a mark, between two characters for private use.
const MARK = /\uE000\d+ ([^\uE001]*)\uE001/g;

const numbers = new WeakMap<object, number>();
let numbered = 0;

const markOf = (value: Value): string => {
  const key = typeof value === "object" && value !== null ? value : {};
  if (!numbers.has(key)) numbers.set(key, numbered++);
  const name = value instanceof Unknown && /^[A-Za-z_]\w*$/.test(value.name ?? "") ? value.name : "unknown";
  return `\uE000${numbers.get(key)} ${name}\uE001`;
};

/** A path as text, with a mark for each unknown piece. */
export const pathText = (value: Value): string =>
  (value instanceof Template ? value.pieces : [value])
    .map((piece) => (typeof piece === "string" ? piece : markOf(piece)))
    .join("");

/** A path for people to read. */
export const showText = (text: string): string => text.replace(MARK, (_, name) => `\${${name}}`);

/**
 * Splits off the segments up to the last unknown piece. Whatever they are, they equal themselves: so paths
 * with the same `unknown` start can be compared, by a `path` in which one literal segment stands for it.
 */
export const splitUnknown = (text: string): { unknown: string; path: string } => {
  const last = [...text.matchAll(MARK)].at(-1);
  if (!last) return { unknown: "", path: text };
  const slash = text.indexOf("/", last.index + last[0].length);
  const end = slash < 0 ? text.length : slash;
  return { unknown: text.slice(0, end), path: `/${last[1]}${text.slice(end)}` };
};

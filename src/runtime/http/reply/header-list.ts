import { TOKEN } from "../../../pattern/method.js";
import { awaited } from "./awaited.js";

/** Names in lower case and values, alternating: the form that Node writes fastest. Answers share lists. */
export type HeaderList = readonly string[];

/**
 * Headers as a `Headers`, as pairs, or as an object, in which a list is one line for each of its values.
 * @example const headers: HeaderValues = { "cache-control": "no-store", link: ["</a.css>", "</b.js>"] };
 */
export type HeaderValues =
  Headers | Iterable<readonly [string, string]> | Readonly<Record<string, string | readonly string[]>>;

const NOT_IN_VALUE = /[^\t\x20-\x7e\x80-\xff]/;

/** A checked name and value. A line break in either would start a header of the sender's choosing. */
export const headerPair = (name: string, given: string): [string, string] => {
  const value = String(awaited(given, "A header"));
  if (!TOKEN.test(name) || NOT_IN_VALUE.test(value)) {
    throw new TypeError(`The header ${JSON.stringify(name)} has a character that HTTP does not allow there`);
  }
  return [name.toLowerCase(), value];
};

export const headerList = (init: HeaderValues): string[] => {
  const list: string[] = [];
  const pairs = Symbol.iterator in init ? (init as Iterable<[string, string]>) : Object.entries(init);
  for (const [name, values] of pairs) {
    for (const value of Array.isArray(values) ? values : [values]) list.push(...headerPair(name, value));
  }
  return list;
};

export const has = (list: HeaderList, name: string): boolean => {
  for (let at = 0; at < list.length; at += 2) if (list[at] === name) return true;
  return false;
};

export const valuesIn = (list: HeaderList, name: string): string[] =>
  list.filter((_, at) => at % 2 === 1 && list[at - 1] === name);

export const without = (list: HeaderList, name: string): string[] =>
  list.filter((_, at) => list[at - (at % 2)] !== name);

export const withoutMatching = (list: HeaderList, names: RegExp): string[] =>
  list.filter((_, at) => !names.test(list[at - (at % 2)] as string));

/** `base` with `extra` in place of its headers of the same names. Cookies add up instead. */
export const overlay = (base: HeaderList, extra: HeaderList): string[] => {
  const list: string[] = [];
  for (let at = 0; at < base.length; at += 2) {
    const name = base[at] as string;
    if (name === "set-cookie" || !has(extra, name)) list.push(name, base[at + 1] as string);
  }
  for (const item of extra) list.push(item);
  return list;
};

export const toHeaders = (list: HeaderList): Headers => {
  const headers = new Headers();
  for (let at = 0; at < list.length; at += 2) headers.append(list[at] as string, list[at + 1] as string);
  return headers;
};

/** The list with one more name in its `Vary`. */
export const varying = (list: HeaderList, name: string): HeaderList => {
  if (!has(list, "vary")) return [...list, "vary", name];
  const vary = valuesIn(list, "vary").join(", ");
  const names = vary.toLowerCase().split(",");
  if (names.some((known) => ["*", name.toLowerCase()].includes(known.trim()))) return list;
  return overlay(list, ["vary", vary ? `${vary}, ${name}` : name]);
};

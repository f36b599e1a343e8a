import { TOKEN } from "../../../pattern/method.js";

/** Names in lower case and values, alternating: the form that Node writes fastest. */
export type HeaderList = readonly string[];

const NOT_IN_VALUE = /[^\t\x20-\x7e\x80-\xff]/;

/** A checked name and value. A line break in either would start a header of the sender's choosing. */
export const headerPair = (name: string, value: string): [string, string] => {
  if (!TOKEN.test(name) || NOT_IN_VALUE.test(value)) {
    throw new TypeError(`The header ${JSON.stringify(name)} has a character that HTTP does not allow there`);
  }
  return [name.toLowerCase(), String(value)];
};

export const headerList = (init: HeadersInit): string[] => {
  const pairs = Symbol.iterator in init ? [...(init as Iterable<[string, string]>)] : Object.entries(init);
  return pairs.flatMap(([name, value]) => headerPair(name, value));
};

export const valuesIn = (list: HeaderList, name: string): string[] =>
  list.filter((_, at) => at % 2 === 1 && list[at - 1] === name);

export const without = (list: HeaderList, name: string): string[] =>
  list.filter((_, at) => list[at - (at % 2)] !== name);

/** `base` with `extra` in place of its headers of the same names. Cookies add up instead. */
export const overlay = (base: HeaderList, extra: HeaderList): string[] => [
  ...base.filter((_, at) => {
    const name = base[at - (at % 2)] as string;
    return name === "set-cookie" || valuesIn(extra, name).length === 0;
  }),
  ...extra,
];

export const toHeaders = (list: HeaderList): Headers => {
  const headers = new Headers();
  for (let at = 0; at < list.length; at += 2) headers.append(list[at] as string, list[at + 1] as string);
  return headers;
};

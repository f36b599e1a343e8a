import { REFUSED } from "../../pattern/codec.js";
import { extract, restValue, type Values } from "../../pattern/extract.js";
import { type Part, POSITIONAL, type Rest } from "../../pattern/part.js";
import { segmentsOf } from "../../pattern/url.js";

/**
 * Takes the values of `parts` from canonical text whose outline fits them and whose params hold no escape.
 * `slashes[n]` is the index of the slash before segment `n`, or `end` after the last.
 */
export type Reader = (
  text: string,
  end: number,
  slashes: Int32Array,
  parts: readonly Part[],
) => Values | undefined;

/** The reader that needs no generated code and takes escapes too. */
export const readAny: Reader = (text, end, _slashes, parts) => extract(parts, segmentsOf(text.slice(0, end)));

/** The number that up to nine digits spell, or -1. Any other integer is left to the codec. */
const shortInt = (text: string, from: number, to: number): number => {
  if (to - from > 9) return -1;
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
};

const readRest = (rest: Rest, text: string): unknown => restValue(rest, segmentsOf(text));

/** The body of a reader for this shape, or `undefined` where only `readAny` will do. */
const sourceOf = (parts: readonly Part[]): string | undefined => {
  const steps: string[] = [];
  const members: string[] = [];
  for (const [at, part] of parts.entries()) {
    if (typeof part === "string") continue;
    if (part.kind === "segment" || part.name === POSITIONAL) return undefined;
    if (part.name === undefined) continue;
    const range = `s[${at}]+1,s[${at + 1}]`;
    const parsed = `p[${at}].codec.parse(t.slice(${range}))`;
    if (part.kind === "rest")
      steps.push(`const v${at}=rest(p[${at}],t.slice(s[${at}],e));if(v${at}===no)return;`);
    else if (part.codec.type === "string") steps.push(`const v${at}=t.slice(${range});`);
    else if (part.codec.type !== "int") steps.push(`const v${at}=${parsed};if(v${at}===no)return;`);
    else steps.push(`let v${at}=int(t,${range});if(v${at}<0&&(v${at}=${parsed})===no)return;`);
    // Written plainly, `"__proto__":` would set the prototype.
    const key = JSON.stringify(part.name);
    members.push(`${part.name === "__proto__" ? `[${key}]` : key}:v${at}`);
  }
  return `${steps.join("")}return{${members.join()}}`;
};

let forbidden = false;

/** One small function for each distinct shape, kept in `shapes`; `readAny` where code cannot be generated. */
export const readerOf = (parts: readonly Part[], shapes: Map<string, Reader>): Reader => {
  const source = forbidden ? undefined : sourceOf(parts);
  if (source === undefined) return readAny;
  let reader = shapes.get(source);
  if (!reader) {
    try {
      reader = new Function("no", "int", "rest", `return(t,e,s,p)=>{${source}}`)(
        REFUSED,
        shortInt,
        readRest,
      ) as Reader;
    } catch {
      // Workers and a Content Security Policy forbid it. Asking once is enough.
      forbidden = true;
      return readAny;
    }
    shapes.set(source, reader);
  }
  return reader;
};

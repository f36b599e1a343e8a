import { type Codec, REFUSED } from "./codec.js";
import type { Param } from "./part.js";

const stickyShapes = new WeakMap<Codec, RegExp>();

/** How far a param could reach from `start`. A built-in shape matches greedily, so its match is the limit. */
const reach = (codec: Codec, text: string, start: number): number => {
  if (codec.values) return start + Math.max(0, ...codec.values.map((value) => value.length));
  if (!codec.shape || codec.type === "regex") return text.length;
  let sticky = stickyShapes.get(codec);
  if (!sticky) {
    // With more digits than this, a number is too large to parse.
    const digits = `0*[0-9]{1,${codec.type === "int" ? 16 : 309}}`;
    const { source } = codec.shape;
    sticky = new RegExp(codec.bounded ? source.replace("[0-9]+", digits) : source, "y");
    stickyShapes.set(codec, sticky);
  }
  sticky.lastIndex = start;
  return sticky.test(text) ? sticky.lastIndex : start;
};

/** Longer than this, a segment is worth building a `possibleStart` for. */
const LONG = 64;

/**
 * An expression that matches wherever a regex param could start, given the piece after it. It spares trying
 * every end from every start. `null` for a shape that looks outside its own text.
 */
const possibleStart = (shape: RegExp, after: string | Param | undefined): RegExp | null => {
  const source = shape.source.replace(/^\^|(?<!\\)\$$/g, "");
  if (/\\b|\(\?<?[=!]|\$|(?<!\[)\^/i.test(source)) return null;
  const literal = typeof after === "string" ? after.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&") : "";
  return new RegExp(`(?:${source})${literal}`, `${shape.flags.replace(/[gy]/g, "")}y`);
};

/** The values of a `segment(...)`'s params in `text`, earlier params taking the most; or `undefined`. */
export const splitSegment = (pieces: readonly (string | Param)[], text: string): unknown[] | undefined => {
  // below[i][at] points under `at` once pieces i... are known not to fit from there. Following the
  // pointers skips every failed start, which keeps a hostile segment from costing quadratic time.
  const below: Int32Array[] = [];
  const untried = (index: number, from: number): number => {
    const skips = below[index];
    if (!skips) return from;
    let at = from;
    while (at > 0 && skips[at]) at -= skips[at] as number;
    if (at < from) skips[from] = from - at;
    return at;
  };

  const starts: (RegExp | null | undefined)[] = [];
  const cannotStart = (index: number, shape: RegExp, start: number): boolean => {
    if (starts[index] === undefined) starts[index] = possibleStart(shape, pieces[index + 1]);
    const possible = starts[index];
    if (possible) possible.lastIndex = start;
    return possible?.test(text) === false;
  };

  // Starts are tried from the right. A run that grows into the last one found ends no later than that does.
  const runs: (readonly [number, number])[] = [];
  const reachFrom = (index: number, codec: Codec, start: number): number => {
    const run = runs[index];
    const joins = run && start < run[0] && start + reach(codec, text.slice(start, run[0] + 1), 0) > run[0];
    const end = joins ? run[1] : reach(codec, text, start);
    if (end > start) runs[index] = [start, end];
    return end;
  };

  const splitFrom = (index: number, start: number): unknown[] | undefined => {
    const piece = pieces[index];
    if (piece === undefined) return start === text.length ? [] : undefined;
    if (typeof piece === "string") {
      return text.startsWith(piece, start) ? splitFrom(index + 1, start + piece.length) : undefined;
    }
    const { type, shape } = piece.codec;
    if (type === "regex" && text.length > LONG && cannotStart(index, shape as RegExp, start))
      return undefined;
    const next = index + 1;
    const limit = Math.min(text.length, reachFrom(index, piece.codec, start));
    for (let end = untried(next, limit); end > start; end = untried(next, end - 1)) {
      const later = splitFrom(next, end);
      if (later) {
        const value = piece.codec.parse(text.slice(start, end));
        if (value !== REFUSED) return [value, ...later];
      } else {
        below[next] ??= new Int32Array(text.length + 1);
        below[next][end] = 1;
      }
    }
    return undefined;
  };

  return text === "" ? undefined : splitFrom(0, 0);
};

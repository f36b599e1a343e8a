import { type Codec, REFUSED } from "../../../pattern/codec.js";
import { DEAD, type Dfa, determinize, edgesOf, isAccepting, stepped } from "./dfa.js";

/** The largest integer that a bounded codec takes, learnt from the codec itself. */
export const largestOf = (codec: Codec): bigint => {
  const takes = (value: bigint): boolean => codec.parse(String(value)) !== REFUSED;
  let low = 0n;
  let high = 1n;
  while (takes(high)) [low, high] = [high, high * 2n];
  while (high - low > 1n) {
    const middle = (low + high) / 2n;
    if (takes(middle)) low = middle;
    else high = middle;
  }
  return low;
};

/** A state of the shape, the digits read after leading zeros, and how they compare to the bound's. */
type Reading = readonly [state: number, digits: number, order: number];

const ZERO = 48;
const POINT = 46;
const FRACTION = -1;

/** The words of `shape`, a kind of decimal, whose integer part is no larger than `largest`. */
export const atMost = (shape: Dfa, largest: bigint): Dfa => {
  const bound = String(largest);
  return determinize<Reading>({
    start: [0, 0, 0],
    key: String,
    accepts: ([state]) => isAccepting(shape, state),
    ranges: ([state, digits]) => [
      edgesOf(shape, state),
      [ZERO, POINT, bound.charCodeAt(digits) || ZERO].map((unit) => ({ min: unit, max: unit })),
    ],
    next([from, digits, order], unit) {
      const state = stepped(shape, from, unit);
      if (state === DEAD) return undefined;
      if (digits === FRACTION || unit === POINT) return [state, FRACTION, 0];
      if (digits === 0 && unit <= ZERO) return [state, 0, 0];
      const compared = order || Math.sign(unit - bound.charCodeAt(digits));
      const tooLarge = digits + (compared > 0 ? 1 : 0) >= bound.length;
      return tooLarge || digits >= bound.length ? undefined : [state, digits + 1, compared];
    },
  });
};

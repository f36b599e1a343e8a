import { DEAD, type Dfa, determinize, edgesOf, isAccepting, stepped } from "./dfa.js";

/** The state of the item being read, or `EMPTY` before its first unit; and what may be the start of a separator. */
type Reading = readonly [state: number, pending: string];

const EMPTY = -2;

/** The texts whose pieces, as `String.prototype.split` makes them, are each empty or accepted by `item`. */
export const separated = (item: Dfa, separator: string): Dfa => {
  const after = (from: number, text: string): number => {
    let state = from;
    for (let at = 0; at < text.length; at++)
      state = stepped(item, state === EMPTY ? 0 : state, text.charCodeAt(at));
    return state;
  };
  const isWhole = (state: number): boolean => state === EMPTY || isAccepting(item, state);
  const units = separator.split("").map((unit) => ({ min: unit.charCodeAt(0), max: unit.charCodeAt(0) }));
  return determinize<Reading>({
    start: [EMPTY, ""],
    key: String,
    accepts: ([state, pending]) => isWhole(after(state, pending)),
    ranges([state, pending]) {
      const reached = after(state, pending);
      return [edgesOf(item, reached === EMPTY ? 0 : reached), units];
    },
    next([from, pending], unit) {
      const text = pending + String.fromCharCode(unit);
      if (text === separator) return isWhole(from) ? [EMPTY, ""] : undefined;
      let taken = 0;
      while (!separator.startsWith(text.slice(taken))) taken++;
      const state = after(from, text.slice(0, taken));
      return state === DEAD ? undefined : [state, text.slice(taken)];
    },
  });
};

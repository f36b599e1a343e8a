import type { SegmentPart } from "../../../pattern/part.js";
import { automatonOf, END, type State } from "./segment-automaton.js";

/** Bounds on the texts that reach one pair of states, and on the whole search. */
const VISITS = 4;
const STEPS = 20_000;

const textIn = (part: SegmentPart): string => {
  if (typeof part === "string") return part;
  return part.kind === "segment"
    ? part.pieces.map(textIn).join("")
    : `${part.codec.values ?? part.codec.shape}`;
};

/** Segments that both parts probably take, the shortest first. Callers check them. */
export function* likelySharedSegments(a: SegmentPart, b: SegmentPart): Generator<string> {
  const latin = String.fromCharCode(...Array.from({ length: 224 }, (_, at) => at + 32));
  // Those that read best in an example come first.
  const alphabet = [...new Set(`1aA0x-_${latin}${textIn(a)}${textIn(b)}`.replace(/\p{Cs}/gu, ""))];
  const seen = new Map<State, Map<State, Set<string>>>();
  const queue: [State, State, string][] = [];
  const visit = (left: State, right: State, text: string): void => {
    const row = seen.get(left) ?? new Map<State, Set<string>>();
    const texts = row.get(right) ?? new Set();
    if (texts.size >= VISITS || texts.has(text) || queue.length >= STEPS) return;
    seen.set(left, row.set(right, texts.add(text)));
    queue.push([left, right, text]);
  };
  visit(automatonOf(a), automatonOf(b), "");
  for (const [left, right, text] of queue) {
    if (left === END && right === END) yield text;
    else if (!left.takes && left !== END) for (const next of left.next) visit(next, right, text);
    else if (!right.takes) for (const next of right.next) visit(left, next, text);
    else if (left.takes) {
      const shared = alphabet.filter((character) => left.takes?.(character) && right.takes?.(character));
      for (const character of shared.slice(0, 2))
        visit(left.next[0] as State, right.next[0] as State, text + character);
    }
  }
}

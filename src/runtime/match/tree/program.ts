import type { Node } from "./node.js";

/*
 * Trees laid out in one array of integers, which a walk reads with few cache misses and no checks of type.
 *   node: number, param child or 0, probe, mask, then mask + 1 slots, each the first of a list of edges or 0
 *   edge: next edge in its slot or 0, length, the literal's char codes, then the node that it leads to
 * Writing and walking share this file because V8 folds a module's own constants, but not imported ones.
 */
const NUMBER = 0;
const PARAM = 1;
const PROBE = 2;
const MASK = 3;
const SLOTS = 4;
const NEXT = 0;
const LENGTH = 1;
const CODES = 2;

const SLASH = 47;
const PERCENT = 37;
const DOT = 46;
const BACKSLASH = 92;

/** The probe of a node whose literals two characters cannot tell apart. They are hashed whole. */
const WHOLE = -1;
const LONGEST_LIST = 6;
/** The probe of most nodes. As a constant, it lets the processor read the character before the node. */
const USUAL = 2;
const LONGEST_USUAL_LIST = 3;
/** From this length on, the engine compares a literal faster than a loop does. */
const LONG = 14;

const wholeHash = (text: string, start: number, end: number): number => {
  let hash = 0;
  for (let at = start; at < end && text.charCodeAt(at) !== SLASH; at++) {
    hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  }
  return hash;
};

/** The hash of the segment at `start`: of its `first` character and the one `probe` further on. */
const hashOf = (text: string, start: number, end: number, first: number, probe: number): number => {
  if (probe === USUAL) return start + USUAL < end ? first + 7 * text.charCodeAt(start + USUAL) : 0;
  if (probe === WHOLE) return wholeHash(text, start, end);
  return start + probe < end ? first + 6 * text.charCodeAt(start + probe) : 0;
};

const slotOf = (literal: string, probe: number, mask: number): number =>
  hashOf(literal, 0, literal.length, literal.charCodeAt(0), probe) & mask;

/** The usual probe if it is good enough, else the one that leaves the fewest literals in one slot. */
const probeFor = (literals: readonly string[], mask: number): number => {
  const shortest = literals.reduce((least, { length }) => Math.min(least, length), 8);
  const placesUnder = (probe: number): number[] => {
    const counts = new Int32Array(mask + 1);
    return literals.map((literal) => ++(counts[slotOf(literal, probe, mask)] as number));
  };
  if (shortest > USUAL && placesUnder(USUAL).every((place) => place <= LONGEST_USUAL_LIST)) return USUAL;
  let best = { probe: WHOLE, cost: Number.POSITIVE_INFINITY };
  for (let probe = 0; probe < shortest && best.cost > literals.length; probe++) {
    const places = placesUnder(probe);
    const cost = places.reduce((sum, place) => sum + place, 0);
    if (cost < best.cost && places.every((place) => place <= LONGEST_LIST)) best = { probe, cost };
  }
  return best.probe;
};

/** An edge goes on through the nodes at which there is nothing to decide. */
const edgeTo = (child: Node): [literal: string, target: Node] => {
  if (child.literals.size !== 1 || child.param || child.ends.length + child.rests.length > 0) {
    return [child.text as string, child];
  }
  const [literal, target] = edgeTo([...child.literals.values()][0] as Node);
  return [`${child.text}/${literal}`, target];
};

export interface Program {
  readonly code: Int32Array;
  /** Where each tree begins. */
  readonly starts: readonly number[];
  /** The nodes by their number. */
  readonly nodes: readonly Node[];
  /** By the same number, the literal of the edge that leads to each. */
  readonly literals: readonly string[];
}

export const programOf = (roots: readonly Node[]): Program => {
  // Nothing stands at 0, which can then mean "none".
  const code = [0];
  const nodes: Node[] = [];
  const literals: string[] = [];
  const emit = (node: Node, leading: string): number => {
    literals.push(leading);
    const start = code.length;
    const edges = new Map([...node.literals.values()].map(edgeTo));
    const mask = edges.size < 2 ? 0 : 2 ** Math.ceil(Math.log2(Math.max(32, 2 * edges.size))) - 1;
    const probe = probeFor([...edges.keys()], mask);
    code.push(nodes.push(node) - 1, 0, probe, mask);
    for (let slot = 0; slot <= mask; slot++) code.push(0);
    for (const [literal, target] of edges) {
      const slot = start + SLOTS + slotOf(literal, probe, mask);
      code[slot] = code.push(code[slot] as number, literal.length) - CODES;
      for (let at = 0; at < literal.length; at++) code.push(literal.charCodeAt(at));
      emit(target, literal);
    }
    if (node.param) code[start + PARAM] = emit(node.param, "");
    return start;
  };
  const starts = roots.map((root) => emit(root, ""));
  return { code: Int32Array.from(code), starts, nodes, literals };
};

/** What a walk reports to. */
export interface Walker<Result> extends Pick<Program, "code" | "literals"> {
  /**
   * `place` is twice the number of the last node, plus one if a segment was left over. The walk was `odd` if
   * a param may hold an escape or be `.` or `..`. The text of its first six params follows.
   */
  arrive(place: number, odd: boolean, ...params: [string, string, string, string, string, string]): Result;
}

/** Walks `text` up to `end` from the node at `root`, by index and without splitting it. */
export const walk = <Result>(walker: Walker<Result>, root: number, text: string, end: number): Result => {
  const code = walker.code;
  let node = root;
  let at = 0;
  let odd = false;
  // Locals, each cut as the walk passes it: a list of them, or cutting afterwards, measures a tenth slower.
  let taken = 0;
  let a = "";
  let b = "";
  let c = "";
  let d = "";
  let e = "";
  let f = "";
  descend: while (at + 1 < end) {
    const start = at + 1;
    const first = text.charCodeAt(start);
    const slot =
      hashOf(text, start, end, first, code[node + PROBE] as number) & (code[node + MASK] as number);
    for (let edge = code[node + SLOTS + slot] as number; edge !== 0; edge = code[edge + NEXT] as number) {
      const stop = start + (code[edge + LENGTH] as number);
      if (code[edge + CODES] !== first || stop > end || (stop < end && text.charCodeAt(stop) !== SLASH))
        continue;
      const target = edge + CODES + stop - start;
      if (stop - start >= LONG) {
        // `startsWith` measures slower than either.
        if (text.indexOf(walker.literals[code[target + NUMBER] as number] as string, start) !== start)
          continue;
      } else {
        let read = start + 1;
        let expected = edge + CODES + 1;
        while (read < stop && code[expected] === text.charCodeAt(read)) {
          read = (read + 1) | 0;
          expected = (expected + 1) | 0;
        }
        if (read < stop) continue;
      }
      node = target;
      at = stop;
      continue descend;
    }
    const param = code[node + PARAM] as number;
    if (param === 0 || first === SLASH) break;
    if (first === DOT || first === PERCENT || first === BACKSLASH) odd = true;
    for (at = start + 1; at < end; at++) {
      const char = text.charCodeAt(at);
      if (char === SLASH) break;
      if (char === PERCENT || char === BACKSLASH) odd = true;
    }
    const value = text.slice(start, at);
    if (taken === 0) a = value;
    else if (taken === 1) b = value;
    else if (taken === 2) c = value;
    else if (taken === 3) d = value;
    else if (taken === 4) e = value;
    else if (taken === 5) f = value;
    taken++;
    node = param;
  }
  return walker.arrive(2 * (code[node + NUMBER] as number) + (at < end ? 1 : 0), odd, a, b, c, d, e, f);
};

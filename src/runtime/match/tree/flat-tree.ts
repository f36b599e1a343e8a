import type { Node } from "./node.js";

/*
 * Trees laid out in one array of integers, which a walk reads with few cache misses and no checks of type.
 *   node: number, param child or 0, offset, mask, then mask + 1 slots, each the first of a list of edges or 0
 *   edge: next edge in its slot or 0, length, the literal's char codes, then the node that it leads to
 * Writing and walking share this file because V8 folds a module's own constants, but not imported ones.
 */
const NUMBER = 0;
const PARAM = 1;
const OFFSET = 2;
const MASK = 3;
const SLOTS = 4;
const NEXT = 0;
const LENGTH = 1;
const CODES = 2;

const SLASH = 47;
const PERCENT = 37;
const DOT = 46;
const BACKSLASH = 92;

/** The offset of a node whose literals two characters cannot tell apart. They are hashed whole. */
const WHOLE = -1;
const LONGEST_LIST = 6;
/** The offset of most nodes. As a constant, it lets the processor read the character before the node. */
const USUAL_OFFSET = 2;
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

/** The hash of the segment at `start`: of its `first` character and the one `offset` further on. */
const hashOf = (text: string, start: number, end: number, first: number, offset: number): number => {
  if (offset === USUAL_OFFSET)
    return start + USUAL_OFFSET < end ? first + 7 * text.charCodeAt(start + USUAL_OFFSET) : 0;
  if (offset === WHOLE) return wholeHash(text, start, end);
  return start + offset < end ? first + 6 * text.charCodeAt(start + offset) : 0;
};

const slotOf = (literal: string, offset: number, mask: number): number =>
  hashOf(literal, 0, literal.length, literal.charCodeAt(0), offset) & mask;

/** The usual offset if it is good enough, else the one that leaves the fewest literals in one slot. */
const offsetFor = (literals: readonly string[], mask: number): number => {
  const shortest = literals.reduce((least, { length }) => Math.min(least, length), 8);
  const placesUnder = (offset: number): number[] => {
    const counts = new Int32Array(mask + 1);
    return literals.map((literal) => ++(counts[slotOf(literal, offset, mask)] as number));
  };
  if (shortest > USUAL_OFFSET && placesUnder(USUAL_OFFSET).every((place) => place <= LONGEST_USUAL_LIST))
    return USUAL_OFFSET;
  let best = { offset: WHOLE, cost: Number.POSITIVE_INFINITY };
  for (let offset = 0; offset < shortest && best.cost > literals.length; offset++) {
    const places = placesUnder(offset);
    const cost = places.reduce((sum, place) => sum + place, 0);
    if (cost < best.cost && places.every((place) => place <= LONGEST_LIST)) best = { offset, cost };
  }
  return best.offset;
};

/** An edge goes on through the nodes at which there is nothing to decide. */
const edgeTo = (child: Node): [literal: string, target: Node] => {
  if (child.literals.size !== 1 || child.param || child.ends.length + child.rests.length > 0) {
    return [child.text as string, child];
  }
  const [literal, target] = edgeTo([...child.literals.values()][0] as Node);
  return [`${child.text}/${literal}`, target];
};

export interface FlatTree {
  readonly code: Int32Array;
  /** Where each tree begins. */
  readonly starts: readonly number[];
  /** The nodes by their number. */
  readonly nodes: readonly Node[];
  /** By the same number, the literal of the edge that leads to each. */
  readonly literals: readonly string[];
}

export const flatTreeOf = (roots: readonly Node[]): FlatTree => {
  // Nothing stands at 0, which can then mean "none".
  const code = [0];
  const nodes: Node[] = [];
  const literals: string[] = [];
  const emit = (node: Node, leading: string): number => {
    literals.push(leading);
    const start = code.length;
    const edges = new Map([...node.literals.values()].map(edgeTo));
    const mask = edges.size < 2 ? 0 : 2 ** Math.ceil(Math.log2(Math.max(32, 2 * edges.size))) - 1;
    const offset = offsetFor([...edges.keys()], mask);
    code.push(nodes.push(node) - 1, 0, offset, mask);
    for (let slot = 0; slot <= mask; slot++) code.push(0);
    for (const [literal, target] of edges) {
      const slot = start + SLOTS + slotOf(literal, offset, mask);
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

type Params = [string, string, string, string, string, string];

/** What a walk reports to. */
export interface Walker<Result> extends Pick<FlatTree, "code" | "literals"> {
  /** Where the last walk stopped: twice the number of the last node, plus one if a segment was left over. */
  place: number;
  /** By place, the shape with which `make` gives the result from params as they are; else -1. */
  readonly plainShapes: Int32Array;
  /** Given the text of the last six params, from the last back. */
  readonly make: (shape: number, ...params: Params) => Result;
  /** For any other place, and where a param is `escaped`: it may hold an escape, or be `.` or `..`. */
  finish(escaped: boolean, ...params: Params): Result;
}

/**
 * Walks `text` up to `end` from the node at `root`, by index and without splitting it. All trees share this function:
 * a closure for each is a sixth slower as soon as a process has two.
 */
export const walk = <Result>(walker: Walker<Result>, root: number, text: string, end: number): Result => {
  const code = walker.code;
  let node = root;
  let at = 0;
  let escaped = false;
  // Locals, each cut as the walk passes it: a list of them, or cutting afterwards, measures a tenth slower.
  // They shift, the latest first, which needs no branch.
  let a = "";
  let b = "";
  let c = "";
  let d = "";
  let e = "";
  let f = "";
  descend: while (at + 1 < end) {
    const start = at + 1;
    const first = text.charCodeAt(start);
    const mask = code[node + MASK] as number;
    const slot = mask === 0 ? 0 : hashOf(text, start, end, first, code[node + OFFSET] as number) & mask;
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
    if (first === DOT || first === PERCENT || first === BACKSLASH) escaped = true;
    for (at = start + 1; at < end; at++) {
      const char = text.charCodeAt(at);
      if (char === SLASH) break;
      if (char === PERCENT || char === BACKSLASH) escaped = true;
    }
    f = e;
    e = d;
    d = c;
    c = b;
    b = a;
    a = text.slice(start, at);
    node = param;
  }

  const place = 2 * (code[node + NUMBER] as number) + (at < end ? 1 : 0);
  walker.place = place;
  const shape = walker.plainShapes[place] as number;
  return shape >= 0 && !escaped
    ? walker.make(shape, a, b, c, d, e, f)
    : walker.finish(escaped, a, b, c, d, e, f);
};

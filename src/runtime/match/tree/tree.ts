import { type Codec, REFUSED } from "../../../pattern/codec.js";
import type { Values } from "../../../pattern/extract.js";
import type { Param } from "../../../pattern/part.js";
import type { Entry } from "./entry.js";
import { flatTreeOf, type Walker, walk } from "./flat-tree.js";
import { type Leaf, leafAt, plainParamsOf } from "./leaf.js";
import { type MakeValues, makeValuesFor } from "./make-values.js";
import { type Node, treeOf } from "./node.js";

const namesOf = (params: readonly Param[]): string => JSON.stringify(params.map(({ name }) => name));

/** It tells the common methods apart without a branch, which a mix of them would mispredict. */
const hashOf = (method: string): number => (2 * method.charCodeAt(0) + method.length) & 31;

/** Entries as one decision tree for each method. */
export class Tree implements Walker<Values | undefined> {
  declare readonly code: Int32Array;
  declare readonly literals: readonly string[];
  declare readonly nodes: readonly Node[];
  /** Where the tree of each method begins; under `undefined`, that of the methods which no entry names. */
  declare readonly starts: ReadonlyMap<string | undefined, number>;
  /** The same by `hashOf`, for the first method that has the hash. */
  declare readonly hashedNames: readonly string[];
  declare readonly hashedStarts: readonly number[];
  /** Each made when a walk first gets there. */
  declare readonly leaves: (Leaf | undefined)[];
  declare readonly shapes: ReadonlyMap<string, number>;
  declare readonly make: MakeValues;
  declare readonly plainShapes: Int32Array;
  /** By place, the case of the first candidate, where a walk has read the whole path; else -1. */
  declare readonly indexes: Int32Array;
  /** No user's code runs during a walk. */
  declare place: number;

  constructor(entries: readonly Entry[]) {
    const names = [...new Set(entries.flatMap(({ methods }) => methods ?? []))];
    const all = [...names, undefined];
    const { code, literals, nodes, starts } = flatTreeOf(
      all.map((name) =>
        treeOf(entries.filter(({ methods }) => !methods || methods.includes(name as string))),
      ),
    );
    const shapes = [...new Set(entries.map((entry) => namesOf(plainParamsOf(entry) ?? [])))];
    this.code = code;
    this.literals = literals;
    this.nodes = nodes;
    this.starts = new Map(all.map((name, at) => [name, starts[at] as number]));
    this.hashedNames = Array.from(
      { length: 32 },
      (_, hash) => names.find((name) => hashOf(name) === hash) ?? "",
    );
    this.hashedStarts = this.hashedNames.map((name) => this.startOf(name));
    this.leaves = Array.from({ length: 2 * nodes.length }, () => undefined);
    this.shapes = new Map(shapes.map((shape, at) => [shape, at]));
    this.make = makeValuesFor(shapes.map((shape) => JSON.parse(shape)));
    this.plainShapes = new Int32Array(2 * nodes.length).fill(-1);
    this.indexes = this.plainShapes.slice();
    this.place = 0;
  }

  startOf(method: string): number {
    return this.starts.get(method) ?? (this.starts.get(undefined) as number);
  }

  /** Walks to a `leaf`. It gives the values of the first candidate there, if it can tell that this matches. */
  walk(method: string, text: string, end: number): Values | undefined {
    const hash = hashOf(method);
    const root =
      this.hashedNames[hash] === method ? (this.hashedStarts[hash] as number) : this.startOf(method);
    return walk(this, root, text, end);
  }

  get leaf(): Leaf {
    return this.leaves[this.place] as Leaf;
  }

  finish(
    escaped: boolean,
    a: string,
    b: string,
    c: string,
    d: string,
    e: string,
    f: string,
  ): Values | undefined {
    const { shape, codecs } = this.leaves[this.place] ?? this.prepare(this.place);
    if (escaped || shape < 0) return undefined;
    if (codecs === undefined) return this.make(shape, a, b, c, d, e, f);
    return codecs.length === 1
      ? this.parseOne(shape, codecs[0] as Codec, a)
      : this.parse(shape, codecs, a, b, c, d, e, f);
  }

  prepare(place: number): Leaf {
    const shapeOf = (params: readonly Param[]): number => this.shapes.get(namesOf(params)) as number;
    const leaf = leafAt(this.nodes[place >> 1] as Node, place % 2 === 0, shapeOf);
    this.leaves[place] = leaf;
    if (!leaf.codecs) this.plainShapes[place] = leaf.shape;
    if (leaf.ended) this.indexes[place] = leaf.index;
    return leaf;
  }

  parseOne(shape: number, codec: Codec, text: string): Values | undefined {
    const value = codec.parse(text);
    return value === REFUSED ? undefined : this.make(shape, value, "", "", "", "", "");
  }

  parse(shape: number, codecs: readonly Codec[], ...texts: string[]): Values | undefined {
    const values: unknown[] = texts;
    for (let at = 0; at < codecs.length; at++) {
      values[at] = (codecs[at] as Codec).parse(texts[at] as string);
      if (values[at] === REFUSED) return undefined;
    }
    return this.make(shape, values[0], values[1], values[2], values[3], values[4], values[5]);
  }
}

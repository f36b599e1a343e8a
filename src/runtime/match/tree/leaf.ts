import type { Codec } from "../../../pattern/codec.js";
import { capturesOf, type Param, POSITIONAL } from "../../../pattern/part.js";
import { type Entry, EVERY_PATH } from "./entry.js";
import { MOST_VALUES } from "./make-values.js";
import { entriesAlong, type Node } from "./node.js";

/** What is known of every request whose walk stops at one place. */
export interface Leaf {
  /** Whether the walk read the whole path. */
  readonly ended: boolean;
  /** The entries that such a request may match, in the order of trying. */
  readonly candidates: readonly Entry[];
  /** The case of the first candidate. */
  readonly index: number;
  /** The shape of its values, if the walk has shown that it matches as long as its params parse; else -1. */
  readonly shape: number;
  /** The codecs of its params, unless all take any text. */
  readonly codecs: readonly Codec[] | undefined;
}

/** The params of an entry that gives no other values than those of a few whole, named segments. They come last first, as a walk gives them. */
export const plainParamsOf = ({ exact, parts }: Entry): Param[] | undefined => {
  const params = capturesOf(parts);
  const plain = params.every((part) => part.kind === "param" && part.name !== POSITIONAL);
  const bare = parts.every((part) => typeof part === "string" || part.kind !== "segment");
  return exact && plain && bare && params.length <= MOST_VALUES ? (params.reverse() as Param[]) : undefined;
};

/**
 * The leaf at `node`, for a path that `ended` there or had a segment left that no child takes. A walk prefers
 * literals and never turns back, so the entries under the params that it passed by are candidates too.
 */
export const leafAt = (node: Node, ended: boolean, shapeOf: (params: readonly Param[]) => number): Leaf => {
  const way: Node[] = [];
  for (let step: Node | undefined = node; step; step = step.parent) way.unshift(step);
  const onTheWay = [...way.flatMap(({ rests }) => rests), ...(ended ? node.ends : [])];

  const bypassed: Entry[][] = [];
  let passed: Node[] = [];
  for (const { parent, text } of way.slice(1)) {
    bypassed.push(passed.flatMap(({ rests }) => rests));
    passed = passed.flatMap((other) => other.childrenFor(text));
    if (text !== undefined && parent?.param) passed.push(parent.param);
  }
  bypassed.push(
    passed.flatMap((other) => (ended ? [...other.ends, ...other.rests] : entriesAlong(other, EVERY_PATH))),
  );

  const candidates = [...onTheWay, ...bypassed.flat()].sort((a, b) => a.order - b.order);
  const [first] = candidates;
  const plain = first && onTheWay.includes(first) ? plainParamsOf(first) : undefined;
  // A walk that went on past a `rest` may have taken params that are not that entry's.
  const taken = way.filter(({ parent, text }) => parent && text === undefined).length;
  const params = plain?.length === 0 || plain?.length === taken ? plain : undefined;
  return {
    candidates,
    index: first?.index ?? -1,
    shape: params ? shapeOf(params) : -1,
    ended,
    codecs: params?.some(({ codec }) => codec.type !== "string")
      ? params.map(({ codec }) => codec)
      : undefined,
  };
};

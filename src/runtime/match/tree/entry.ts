import { P } from "ts-pattern";
import { ANY_REST } from "../../../pattern/outline.js";
import { capturesOf, type Part, type Rest } from "../../../pattern/part.js";
import { consumedBy, Parts } from "../../../pattern/path.js";
import { showMethods, showPath } from "../../../pattern/show.js";
import { ANYTHING, isPair, namesOf } from "../read-pattern.js";

/** One pattern of one case, as the tree indexes it. */
export interface Entry {
  /** The index of its case, in the order of writing. */
  readonly index: number;
  readonly pattern: unknown;
  /** `undefined` for every method. */
  readonly methods: readonly string[] | undefined;
  readonly parts: readonly Part[];
  /** The same, where they were written as a path and do not stand for another pattern. */
  readonly path: readonly Part[] | undefined;
  readonly consumed: number;
  /** Whether `methods` and `parts` say all. If not they are an upper bound, and the pattern has the last word. */
  readonly exact: boolean;
  /** Its place in the order of trying. */
  order: number;
}

export const EVERY_PATH: readonly Rest[] = [ANY_REST];

/** The names of a method pattern: `undefined` for every method, `null` for a foreign pattern. */
export const methodsOf = (pattern: unknown): ReturnType<typeof namesOf> =>
  pattern === P._ ? undefined : namesOf(pattern);

export const entryOf = (pattern: unknown, index: number): Entry => {
  const [method, path] = isPair(pattern) ? pattern : [pattern, pattern];
  const ours = isPair(pattern) && path instanceof Parts;
  const names = isPair(pattern) || pattern === P._ ? methodsOf(method) : null;
  const parts = ours ? path.parts : EVERY_PATH;
  // A custom parser is the user's code, so it runs when and as often as an inline `match` would run it.
  const custom = capturesOf(parts).some((part) => part.kind === "param" && part.codec.type === "custom");
  const exact = names !== null && (ours || path === P._) && !custom;
  return {
    index,
    pattern: pattern === P._ ? ANYTHING : pattern,
    methods: names ?? undefined,
    parts,
    path: ours ? parts : undefined,
    consumed: consumedBy(parts),
    exact,
    order: 0,
  };
};

/** An entry as an error message names it. */
export const showEntry = ({ index, methods, parts }: Entry): string =>
  `case ${index + 1} (${showMethods(methods)} ${JSON.stringify(showPath(parts)).slice(1, -1)})`;

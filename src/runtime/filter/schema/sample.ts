// Schemas make an object for every fault, and 1 MiB of `[{},{},...]` has a million: more than a heap holds. Most
// cannot be told to stop. So a large body is first tried with its long lists thinned out, and refused if even that
// has more faults than an answer lists.
import { setOwn } from "../../../pattern/extract.js";
import { isOfOneValue } from "./faults.js";
import { type Issue, keysOf, MOST_ERRORS } from "./issue.js";
import { probe, type Trials } from "./trials.js";

/** A list or object with more members is no tuple or struct, so each member is checked on its own. */
const LONG = 256;
/** About how many values a sample keeps. */
const SAMPLED = 2000;
/** With fewer values in its long lists, a body needs no sample. */
export const FEW = 4 * SAMPLED;

type Data = Readonly<Record<string, unknown>>;

const isNested = (value: unknown): value is Data => typeof value === "object" && value !== null;

/** Counts the values that stand in long lists. `holders` gets those lists, and all that is around them. */
const measure = (value: Data, holders: Set<unknown>, inLong: boolean): number => {
  const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
  const long = members.length > LONG;
  const before = holders.size;
  let count = long || inLong ? members.length : 0;
  for (const member of members) if (isNested(member)) count += measure(member, holders, long || inLong);
  if (long || holders.size > before) holders.add(value);
  return count;
};

/** For each list or object that was thinned out, the keys that its members had. */
type Origins = Map<unknown, readonly string[]>;

const thinned = (value: unknown, holders: Set<unknown>, stride: number, origins: Origins): unknown => {
  if (!isNested(value)) return value;
  // A copy, since a transform may change its input.
  if (!holders.has(value)) return structuredClone(value);
  const names = Array.isArray(value) ? undefined : Object.keys(value);
  const { length } = names ?? (value as unknown as unknown[]);
  const keys: string[] = [];
  for (let at = 0; at < length; at++) {
    const key = names?.[at] ?? at;
    // At random, so that a sender cannot keep its faults out of the sample.
    if (length <= LONG || Math.random() * stride < 1 || holders.has(value[key])) keys.push(`${key}`);
  }
  const copy = names ? {} : [];
  for (const [at, key] of keys.entries())
    setOwn(copy, names ? key : `${at}`, thinned(value[key], holders, stride, origins));
  if (length > LONG) origins.set(copy, keys);
  return copy;
};

/** An issue's path in the whole body, if it is about a member that the sample has as it was sent. */
const pathInWhole = (
  issue: Issue,
  whole: unknown,
  sample: unknown,
  holders: Set<unknown>,
  origins: Origins,
): string[] | undefined => {
  let [sent, kept, intact] = [whole, sample, false];
  const path = keysOf(issue).map((key) => {
    const origin = (Array.isArray(kept) && origins.get(kept)?.[Number(key)]) || key;
    const inLong = origins.has(kept);
    [sent, kept] = [(sent as Data | undefined)?.[origin], (kept as Data | undefined)?.[key]];
    intact ||= inLong && kept !== undefined && !holders.has(sent);
    return origin;
  });
  return intact ? path : undefined;
};

/** Some faults of a body that has very many, or else `undefined`. */
export function* faultsOfSample(body: unknown): Trials<Issue[] | undefined> {
  const holders = new Set<unknown>();
  const count = isNested(body) ? measure(body, holders, false) : 0;
  if (count <= FEW) return undefined;
  const origins: Origins = new Map();
  const sample = thinned(body, holders, Math.ceil(count / SAMPLED), origins);
  const found: Issue[] = [];
  for (const issue of (yield* probe(sample)).issues ?? []) {
    const path = isOfOneValue(issue) && pathInWhole(issue, body, sample, holders, origins);
    if (
      path &&
      found.push({
        path,
        get message() {
          return issue.message;
        },
      }) > MOST_ERRORS
    )
      return found;
  }
  return undefined;
}

import { concat } from "../../analysis/automata/concat.js";
import {
  accepts,
  DEAD,
  type Dfa,
  determinize,
  edgesOf,
  isAccepting,
  stepped,
} from "../../analysis/automata/dfa.js";
import { PathLanguage } from "../../analysis/requests/path-language.js";

const SLASH = 47;
const SLASHES = [{ min: SLASH, max: SLASH }];

/** What a mount takes off the path: always the same number of segments. */
export interface Prefix {
  readonly language: PathLanguage;
  readonly segments: number;
  /** Express 4 takes one more slash off, if another follows it. */
  readonly swallows: boolean;
}

/** The number of segments of every path in a set, if they agree and none ends with a slash. */
export const segmentCount = ({ dfa }: PathLanguage): number | undefined => {
  const counts = new Set<number>();
  const reached = new Map([["0 0 false", { state: 0, count: 0, slash: false }]]);
  for (const { state, count, slash } of reached.values()) {
    if (count > 32 || (slash && isAccepting(dfa, state))) return undefined;
    if (isAccepting(dfa, state)) counts.add(count);
    for (const { min, max, to } of edgesOf(dfa, state)) {
      if (min <= SLASH && SLASH <= max)
        reached.set(`${to} ${count + 1} true`, { state: to, count: count + 1, slash: true });
      if (min !== SLASH || max !== SLASH)
        reached.set(`${to} ${count} false`, { state: to, count, slash: false });
    }
  }
  return counts.size === 1 ? [...counts][0] : undefined;
};

/** What may follow a prefix for the mounted router to see one of these paths. Nothing at all is seen as `/`. */
const remainders = (inner: Dfa, swallows: boolean): Dfa => {
  const afterSlash = stepped(inner, 0, SLASH);
  return determinize<readonly [read: number, state: number]>({
    start: [0, 0],
    key: String,
    accepts: ([read, state]) => (read === 0 ? accepts(inner, "/") : isAccepting(inner, state)),
    ranges: ([, state]) => [SLASHES, edgesOf(inner, state)],
    next([read, state], unit) {
      if (read === 0) return unit === SLASH && afterSlash !== DEAD ? [1, afterSlash] : undefined;
      const next = read === 1 && swallows && unit === SLASH ? state : stepped(inner, state, unit);
      return next === DEAD ? undefined : [2, next];
    },
  });
};

/** The paths that a router mounted at a prefix sees as one of `inner`. */
export const mounted = ({ language, segments, swallows }: Prefix, inner: PathLanguage): PathLanguage => {
  const [outer, { outline, sample }] = [language.hints, inner.hints];
  const hints = {
    outline: outer.outline.open
      ? outer.outline
      : { ...outline, segments: [...outer.outline.segments, ...outline.segments] },
    sample: (segments > 0 ? outer.sample : "") + sample,
  };
  return new PathLanguage(
    () => concat(language.dfa, remainders(inner.dfa, swallows)),
    hints,
    (text) => {
      const head = text.split("/", segments + 1).join("/");
      const rest = text.slice(head.length + Number(swallows && text.startsWith("//", head.length)));
      return language.has(head) && inner.has(rest || "/");
    },
  );
};

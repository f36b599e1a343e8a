import { createRequire } from "node:module";
import type { Assertion, CharSet, Concatenation, Element, Expression } from "refa";
import { type Budget, Undecidable } from "./budget.js";
import { LAST_UNIT, type Range } from "./dfa.js";

/** A place in a regular expression. `next` is what must match after it. */
export type Step =
  | { readonly kind: "unit"; readonly ranges: readonly Range[]; readonly next: Step }
  | { readonly kind: "choice"; readonly options: Step[] }
  | { readonly kind: "ahead"; readonly negate: boolean; readonly body: Step; readonly next: Step }
  | { readonly kind: "behind"; readonly negate: boolean; readonly index: number; readonly next: Step }
  /** The end of the text, of a look-ahead, and of a look-behind. */
  | { readonly kind: "end" | "anything" | "here" };

export interface Graph {
  readonly start: Step;
  /** The bodies of the look-behinds, each after those that are nested in it. */
  readonly behinds: readonly Step[];
}

export const HERE: Step = { kind: "here" };
const ANYTHING: Step = { kind: "anything" };
const HIGH: Range = { min: 0xd800, max: 0xdbff };
const LOW: Range = { min: 0xdc00, max: 0xdfff };

const parse = ({ source, flags }: RegExp): { expression: Expression; maxCharacter: number } => {
  // Required, not imported: an import would first scan all of this large module for its exports.
  const { JS } = createRequire(import.meta.url)("refa") as typeof import("refa");
  try {
    const options = { backreferences: "unknown", maxBackreferenceWords: 0 } as const;
    return JS.Parser.fromLiteral({ source, flags }).parse(options);
  } catch {
    throw new Undecidable("is too large, or has syntax that route-lint does not know");
  }
};

const within = (ranges: readonly Range[], { min, max }: Range): Range[] =>
  ranges
    .filter((range) => range.max >= min && range.min <= max)
    .map((range) => ({ min: Math.max(range.min, min), max: Math.min(range.max, max) }));

const unit = (ranges: readonly Range[], next: Step): Step => ({ kind: "unit", ranges, next });

/** Code points past the basic plane, as surrogate pairs. */
const pairs = (ranges: readonly Range[], next: Step): Step[] => {
  const lows = new Map<number, Range[]>();
  const whole: Range[] = [];
  for (const { min, max } of within(ranges, { min: 0x10000, max: 0x10ffff })) {
    for (let point = min; point <= max; ) {
      const high = HIGH.min + ((point - 0x10000) >> 10);
      const blocks = point % 1024 === 0 ? (max + 1 - point) >> 10 : 0;
      const last = blocks > 0 ? point + blocks * 1024 - 1 : Math.min(max, point | 1023);
      const low = { min: LOW.min + (point % 1024), max: LOW.min + (last % 1024) };
      if (blocks > 0) whole.push({ min: high, max: high + blocks - 1 });
      else lows.set(high, [...(lows.get(high) ?? []), low]);
      point = last + 1;
    }
  }
  const partial = [...lows].map(([high, low]) => unit([{ min: high, max: high }], unit(low, next)));
  return [unit(whole, unit([LOW], next)), ...partial];
};

/** A regular expression that must match a whole text, as a graph over UTF-16 code units. */
export const graphOf = (shape: RegExp, budget: Budget): Graph => {
  const { expression, maxCharacter } = parse(shape);
  const unicode = maxCharacter > LAST_UNIT;
  const behinds: Step[] = unicode ? [unit([HIGH], HERE)] : [];
  const indexes = new Map<Assertion, number>();

  const characters = ({ ranges }: CharSet, next: Step): Step => {
    if (!unicode) return unit(ranges, next);
    budget.spend(ranges.length);
    const plain = [
      { min: 0, max: HIGH.min - 1 },
      { min: LOW.max + 1, max: LAST_UNIT },
    ];
    // With the `u` flag a surrogate is a character only where it is not half of a pair.
    const options: Step[] = [
      unit(
        plain.flatMap((plane) => within(ranges, plane)),
        next,
      ),
      unit(within(ranges, HIGH), { kind: "ahead", negate: true, body: unit([LOW], ANYTHING), next }),
      { kind: "behind", negate: true, index: 0, next: unit(within(ranges, LOW), next) },
    ];
    return { kind: "choice", options: [...options, ...pairs(ranges, next)] };
  };

  const choice = (alternatives: readonly Concatenation[], next: Step): Step => {
    budget.spend(alternatives.length + 1);
    const options = alternatives.map(({ elements }) => elements.reduceRight(prepend, next));
    return { kind: "choice", options };
  };

  const prepend = (next: Step, element: Element): Step => {
    budget.spend();
    switch (element.type) {
      case "Unknown":
        throw new Undecidable("has a back-reference");
      case "CharacterClass":
        return characters(element.characters, next);
      case "Alternation":
        return choice(element.alternatives, next);
      case "Assertion": {
        const { negate, alternatives } = element;
        if (element.kind === "ahead")
          return { kind: "ahead", negate, body: choice(alternatives, ANYTHING), next };
        if (!indexes.has(element)) indexes.set(element, behinds.push(choice(alternatives, HERE)) - 1);
        return { kind: "behind", negate, index: indexes.get(element) as number, next };
      }
      case "Quantifier": {
        const { min, max, alternatives } = element;
        let step = next;
        if (max === Infinity) {
          const options = [next];
          step = { kind: "choice", options };
          options.push(choice(alternatives, step));
        } else {
          for (let count = min; count < max; count++) {
            step = { kind: "choice", options: [next, choice(alternatives, step)] };
          }
        }
        for (let count = 0; count < min; count++) step = choice(alternatives, step);
        return step;
      }
    }
  };

  return { start: choice(expression.alternatives, { kind: "end" }), behinds };
};

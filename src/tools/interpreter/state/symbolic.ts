import { primitive, type SourceNode, type Unknown, type Value } from "../../evaluation/value.js";
import type { Condition } from "./condition.js";

/** What is known of an unknown value, as bits. */
export const Trait = {
  /** It may differ from one request to the next. */
  varies: 1,
  /** It depends on the request's method or path. */
  target: 2,
  /** It comes from a package. */
  imported: 4,
  /** It may be the answer of `unmatched`. */
  miss: 8,
  request: 16,
  /** It is, or is part of, an argument from a caller that is out of sight. So it may be a request. */
  parameter: 32,
  /** It is part of the platform, or of a package that is known to leave its arguments as they are. */
  harmless: 64,
  text: 128,
} as const;

/** The traits that whatever is worked out from a value has too. */
export const INHERITED: number = Trait.varies | Trait.target;

/** One of the values that a choice may have. */
export interface Alternative {
  readonly when: Condition;
  readonly value: Value;
}

/** An unknown value, with what the interpreter has learnt of it. */
export interface Symbolic extends Unknown {
  readonly traits?: number;
  /** Its dotted name, for a global or what a package exports: `process.env`. */
  readonly label?: string | undefined;
  /** What it was worked out from. The operator of a call is `()`. */
  readonly origin?: { readonly operator: string; readonly operands: readonly Value[] } | undefined;
  /** Set where it is one of several values, whose conditions exclude each other. */
  readonly alternatives?: readonly Alternative[];
  /** The outcome of each test that has been made of it, so that the same test has the same outcome. */
  tests?: Map<unknown, Condition>;
}

/** An item that a list has only under a condition. To other readers it is a spread of something unknown. */
export interface OptionalItem extends SourceNode, Alternative {
  readonly kind: "spread";
}

export const symbolic = (
  { module, node }: SourceNode,
  traits = 0,
  label?: string,
  origin?: Symbolic["origin"],
): Symbolic => ({ kind: "unknown", module, node, traits, label, origin });

export const alternativesIn = (value: Value): readonly Alternative[] | undefined =>
  (value as Symbolic).alternatives;

/** Everything that a value may be. */
export const alternativesOf = (value: Value): readonly Alternative[] =>
  alternativesIn(value) ?? [{ when: true, value }];

export const traitsOf = (value: Value): number => (value as Symbolic).traits ?? 0;

export const labelOf = (value: Value): string | undefined => (value as Symbolic).label;

export const isOptional = (item: Value): item is OptionalItem => item.kind === "spread" && "when" in item;

/** The result of an operation that cannot be carried out. */
export const derived = (
  site: SourceNode,
  operator: string,
  operands: readonly Value[],
  more = 0,
): Symbolic => {
  const traits = operands.reduce((sum, operand) => sum | (traitsOf(operand) & INHERITED), more);
  return symbolic(site, traits, undefined, { operator, operands });
};

const OF_TARGET = /^(?:method|url|segments|0|1)$/;

/** A member of an unknown value: the same one each time. */
export const memberOf = (owner: Symbolic, name: string, site: SourceNode): Symbolic => {
  owner.members ??= new Map();
  let member = owner.members.get(name);
  if (!member) {
    const all = owner.traits ?? 0;
    let traits = all & ~(Trait.request | Trait.text);
    if (all & Trait.request && !OF_TARGET.test(name)) traits &= ~Trait.target;
    if (owner.label === "process.env") traits |= Trait.text;
    const label = owner.label && (name === "default" ? owner.label : `${owner.label}.${name}`);
    member = symbolic(site, traits, label, { operator: ".", operands: [owner, primitive(name)] });
    owner.members.set(name, member);
  }
  return member;
};

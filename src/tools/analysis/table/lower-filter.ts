import { match, P } from "ts-pattern";
import { ofWords } from "../automata/language.js";
import { fieldAt } from "../requests/field.js";
import { and, type Formula, first, not, or } from "../requests/formula.js";
import { type GuardEffect, passing, UNGUARDED } from "./effect.js";
import { type Guard, type GuardFacts, type GuardOf, isAuth } from "./guard.js";
import { parsedBy, typesOf } from "./lower-body.js";
import { headerLike, lowerAccepts, lowerContentType, lowerHost, quoted } from "./lower-header.js";
import type { Doubt } from "./lower-pattern.js";
import { lowerValue, presenceOf } from "./lower-value.js";
import { type Asked, answerOf, failureOf } from "./user-code.js";

/** A guard that is not made of others. */
export type Filter = Exclude<Guard, { inner: unknown } | { left: unknown }>;

/** Where a filter stands. */
export interface FilterContext {
  readonly doubt: Doubt;
  /** How many segments the mounts have taken, which a function can tell from `req.segments`. */
  readonly skipped: number;
  /** The same text for two filters only where they are shown the same values, or the same of these names. */
  values(names?: readonly string[]): string;
}

/** Without other facts, one schema or `verify` is taken to give one request the same answer twice. */
const factsAbout = (filter: Guard, code: unknown): GuardFacts => filter.facts ?? { identity: Object(code) };

const acceptedBy = (filter: Guard, schema: unknown, about: string): Formula =>
  answerOf({ ...factsAbout(filter, schema), purpose: "lookup" }, { place: "opaque", about });

/** A question to a function, with all that it is shown where it stands. */
export const askedIn = (
  context: FilterContext,
  { seesValues, ignoresMounts }: GuardFacts,
  place: Asked["place"],
  about: string,
): Asked => {
  if (!seesValues)
    return { place, about, shown: ignoresMounts || place === "secret" ? "" : String(context.skipped) };
  return { place, about, shown: context.values(seesValues === true ? undefined : seesValues) };
};

const auth = (filter: GuardOf<"auth">, context: FilterContext): GuardEffect => {
  const { scheme, prefix = scheme, optional = false, verify } = filter;
  const facts = factsAbout(filter, verify);
  const asked = { place: "secret", about: scheme, shown: facts.seesValues ? context.values() : "" } as const;
  const presented = headerLike("authorization", `${quoted(prefix)} +\\S+`);
  const accepted = answerOf(facts, asked);
  const passes = or(and(presented, accepted), optional && not(presenceOf("header", "authorization")));
  const undecided = !facts.decides && and(presented, not(accepted), failureOf(facts, asked));
  return { ...passing(passes), denied: not(passes), undecided };
};

const custom = (filter: GuardOf<"custom">, context: FilterContext): GuardEffect => {
  const { credentials, facts = {} } = filter;
  const about = credentials ? `${credentials.source} ${credentials.name}` : "filter";
  const asked = askedIn(context, facts, credentials ? "secret" : "opaque", about);
  const presented = !credentials || presenceOf(credentials.source, credentials.name);
  const accepted = answerOf(facts, asked);
  const passes = or(and(presented, accepted), credentials?.optional === true && not(presented));
  const undecided = !facts.decides && and(presented, not(accepted), failureOf(facts, asked));
  return { ...passing(passes), denied: isAuth(filter) && not(passes), undecided };
};

const body = (filter: GuardOf<"body">): GuardEffect => {
  const { format, schema } = filter;
  const valid = schema === undefined || acceptedBy(filter, schema, format);
  const [typed, readable] = [typesOf(filter), and(parsedBy(filter), valid)];
  const malformed = and(typed, not(readable));
  return {
    ...passing(and(typed, readable)),
    malformed,
    undecided: and(malformed, failureOf({}, { place: "opaque", about: format })),
  };
};

/** What one filter does with each request. */
export const lowerFilter = (filter: Filter, context: FilterContext): GuardEffect =>
  match(filter)
    .returnType<GuardEffect>()
    .with({ kind: "value" }, (value) => {
      const passes = lowerValue(value, context.doubt);
      return { ...passing(passes), malformed: and(presenceOf(value.source, value.name), not(passes)) };
    })
    .with({ kind: "query-schema" }, (query) => {
      const passes = acceptedBy(query, query.schema, "query");
      return { ...passing(passes), malformed: not(passes) };
    })
    .with({ kind: "header-is" }, ({ name, value }) =>
      passing(first(fieldAt("header", name), ofWords([value]))),
    )
    .with({ kind: "host" }, ({ name }) => passing(lowerHost(name)))
    .with({ kind: P.union("accepts", "content-type") }, ({ kind, type }) =>
      passing(kind === "accepts" ? lowerAccepts(type) : lowerContentType(type)),
    )
    .with({ kind: "body" }, body)
    .with({ kind: "auth" }, (each) => auth(each, context))
    .with({ kind: "custom" }, (each) => custom(each, context))
    .with({ kind: "always" }, () => UNGUARDED)
    .exhaustive();

import type { Either } from "fp-ts/lib/Either.js";
import type { Matcher } from "ts-pattern/types";
import type { Phantom } from "../../pattern/phantom.js";
import type { Meets, Over } from "../filter/algebra/needs.js";
import type { Disjoint, Gives, Joined, NoValues, PredicateReturn, ReadsOf } from "../filter/algebra/types.js";
import type { Rejection } from "../http/rejection.js";
import type { Answer } from "../http/reply/answer.js";
import type { AnyContents, FromCase } from "../http/reply/contents.js";
import type { Reply } from "../http/reply/reply.js";
import type { Req } from "../http/request/req.js";
import type { CasePattern, Covers, Usual, ValuesOf } from "./pattern-types.js";

type Predicate<Values> = (req: Req, values: Values) => PredicateReturn;

type NamesIn<Values> = Values extends unknown ? keyof Values : never;

/** The values of several patterns. What only some of them give is `undefined` in the others. */
type Shared<Values, All extends PropertyKey = NamesIn<Values>> = Values extends object
  ? [All] extends [keyof Values]
    ? Values
    : Joined<Values, { [Name in Exclude<All, keyof Values>]?: undefined }>
  : Values;

/** `unknown`, or a sentence where a case with these values does not meet the needs of the filter `G`. */
type Met<G, Values, S extends Setup> = [Extract<G, Gives>] extends [Gives<unknown, unknown>]
  ? unknown
  : [Extract<G, Gives>] extends [Gives<infer Later, infer Needs>]
    ? Meets<Needs, Over<Values, S["outer"]>, Later>
    : unknown;

/** What a chain of cases is, and so what its handlers get and what closing it gives. */
export interface Setup {
  /** What a handler may return. */
  readonly out: unknown;
  /** The values of the mounts around it. */
  readonly outer: unknown;
  /** What a handler gets after its values and the request. */
  readonly extra: readonly unknown[];
  /** What a request gives without guards, and with them. */
  readonly result: unknown;
  readonly resultGuarded: unknown;
}

type Handler<S extends Setup, Values, Out> = (values: Values, req: Req, ...extra: S["extra"]) => Out;

/** No value has this type. It puts advice into the compiler's message. */
type Hint<Advice> = { readonly "~hint": Advice; readonly "~never": never };

type Advised<Out> = Reply extends Out ? Out | Hint<"To send data, return json(value)"> : Out;

type OneGuard = "A guard goes between one pattern and the handler: join filters with .and()";

type Uncovered = "Some requests match no case. Add .with(P._, unmatched) before .exhaustive()";

/** What is known of the cases so far: whether they cover every request, and whether one can wait or refuse. */
type Known = true | "guarded";

/** `Reply`, with the cases on one more member of it. There they outlast an early `return` and any wrapper. */
type Listing<Out, T> = [Out, Reply] extends [Reply, Out] ? Reply | Answer<T | AnyContents> : Out;

type Result<S extends Setup, K> = "guarded" extends K ? S["resultGuarded"] : S["result"];

type Closed<S extends Setup, K, T> = S["extra"] extends [infer Outer]
  ? Router<Outer, Listing<Result<S, K>, T>>
  : Listing<Result<S, K>, T>;

/**
 * The cases so far, which each method infers from `this`. As a type parameter of `Cases`, they would have the
 * compiler instantiate every method anew for every case.
 */
type Holding<T> = {
  readonly "~cases"?: Phantom<T>;
  /** A member in common, without which a chain with no cases yet would not fit. */
  readonly run?: unknown;
};

/** A case as the typed client reads it. The types of other patterns are ts-pattern's, which users cannot name. */
type CaseType<P, Reads, Out> = P extends Usual
  ? FromCase<P, Reads, Out>
  : P extends Matcher<never, infer Inner extends readonly unknown[], "or", never, unknown>
    ? CaseType<Inner[number], Reads, Out>
    : FromCase<undefined, Reads, Out>;

/**
 * A chain of cases. The first that matches wins. Declaration files name it; people write `RouterBuilder`.
 * @example export const cases = router().with([GET, path("health")], () => 204);
 */
export interface Cases<S extends Setup, K extends Known = never> {
  /** A pattern and its handler. */
  with<const P extends CasePattern, const Out extends S["out"] = S["out"], T = never>(
    this: Holding<T>,
    pattern: P,
    handler: Handler<S, ValuesOf<P>, Out>,
  ): Cases<S, K | Covers<P>> & Holding<T | CaseType<P, unknown, Out>>;
  /** A pattern, then a filter, a predicate or a second pattern, then the handler. */
  with<
    const P extends CasePattern,
    const G extends Gives | Predicate<ValuesOf<P>> | CasePattern,
    const Out extends S["out"] = S["out"],
    T = never,
  >(
    this: Holding<T>,
    pattern: P,
    guard: G &
      NoInfer<(G extends Gives ? Disjoint<ValuesOf<P>, G["~values"]> : unknown) & Met<G, ValuesOf<P>, S>>,
    handler: Handler<
      S,
      G extends Gives
        ? Joined<ValuesOf<P>, G["~values"]>
        : G extends CallableFunction
          ? ValuesOf<P>
          : Shared<ValuesOf<P | G>>,
      Out
    >,
  ): Cases<S, K | (G extends CallableFunction ? Waits<G> : Covers<P | G>)> &
    Holding<T | (G extends CallableFunction ? CaseType<P, ReadsOf<G>, Out> : CaseType<P | G, unknown, Out>)>;
  // Two overloads, so that neither fits three arguments: a fault in a guarded case would be blamed on it.
  /** Four or more patterns with one handler. */
  with<
    const A extends CasePattern,
    const B extends CasePattern,
    const C extends CasePattern,
    const D extends CasePattern,
    const More extends readonly CasePattern[],
    const Out extends S["out"] = S["out"],
    T = never,
  >(
    this: Holding<T>,
    first: A,
    second: B,
    third: C,
    fourth: D,
    ...more: [...patterns: More, handler: Handler<S, Shared<ValuesOf<A | B | C | D | More[number]>>, Out>]
  ): Cases<S, K | Covers<A | B | C | D | More[number]>> &
    Holding<T | CaseType<A | B | C | D | More[number], unknown, Out>>;
  /** Three patterns with one handler. */
  with<
    const A extends CasePattern,
    const B extends CasePattern | Gives,
    const C extends CasePattern | Gives,
    const Out extends S["out"] = S["out"],
    T = never,
  >(
    this: Holding<T>,
    first: A,
    second: B,
    third: C & NoInfer<[Extract<B | C, Gives>] extends [never] ? unknown : OneGuard>,
    handler: Handler<S, Shared<ValuesOf<A | B | C>>, Out>,
  ): Cases<S, K | Covers<A | B | C>> & Holding<T | CaseType<A | B | C, unknown, Out>>;
  /** A case for any request that the guard lets through. After a predicate, the handler gets the request. */
  when<G extends Gives | Predicate<NoValues>, const Out extends S["out"] = S["out"], T = never>(
    this: Holding<T>,
    guard: G & NoInfer<Met<G, NoValues, S>>,
    handler: Handler<S, G extends Gives<infer Values> ? Values : Req, Out>,
  ): Cases<S, K | Waits<G>> & Holding<T | FromCase<undefined, ReadsOf<G>, Out>>;
  /** Handlers return `T` in place of a reply. With a filter, the result may be a rejection or a promise. */
  returnType<T>(): Cases<
    S extends { readonly extra: [infer Outer]; readonly orderFree: infer OrderFree }
      ? RouterSetup<Outer, T, Late<T>, OrderFree>
      : MatchSetup<T, Late<T>, S["outer"]>,
    K
  >;
  /** As in ts-pattern. No case narrows the type of a request, so it changes nothing. */
  narrow<T = never>(this: Holding<T>): Cases<S, K> & Holding<T>;
  /** Closes the chain with a handler for every other request. As in ts-pattern, it gets the request first. */
  otherwise<const Out extends S["out"] = S["out"], T = never>(
    this: Holding<T>,
    handler: Handler<S, Req, Out>,
  ): Closed<S, K, T | FromCase<undefined, unknown, Out>>;
  /** Closes the chain. It compiles only once some unguarded case takes every request. */
  exhaustive<T = never>(
    this: true extends K ? Holding<T> : Uncovered,
    unexpected?: (req: Req) => S["out"],
  ): Closed<S, K, T>;
  /** Closes the chain without that check. A request that no case takes throws `NonExhaustiveError`. */
  run<T = never>(this: Holding<T>): Closed<S, K, T>;
  /** Closes an order-free table, giving its ties as a `Left` where `exhaustive` would throw. */
  either<T = never>(
    this: S extends { readonly orderFree: true }
      ? true extends K
        ? Holding<T>
        : Uncovered
      : "Only router({ order: 'specific' }) has conflicts to return",
  ): Either<readonly Conflict[], Closed<S, K, T>>;
}

type Waits<G> = G extends Gives
  ? "guarded"
  : G extends (req: Req, values: never) => boolean
    ? never
    : "guarded";

type Late<T> = T | Rejection | Promise<Awaited<T> | Rejection>;

type MatchSetup<Out, Guarded, Outer> = {
  readonly out: Advised<Out>;
  readonly outer: Outer;
  readonly extra: [];
  readonly result: Out;
  readonly resultGuarded: Guarded;
};

/** `match(req)` before its first case. */
export type Match<Outer = unknown> = Cases<MatchSetup<Reply, Reply, Outer>>;

/**
 * What `find` gives. `index` counts cases in the order of writing, from 0.
 * @example const found: Found | undefined = routes.find("GET", "/cars/7");
 */
export interface Found {
  readonly index: number;
  readonly values: Record<string, unknown>;
}

/**
 * Routes that were built into a decision tree.
 * @example const routes: Router = router().with(P._, unmatched).exhaustive();
 */
export interface Router<Outer = unknown, Out = Reply> {
  (req: Req, ...outer: unknown extends Outer ? [outer?: Outer] : [outer: Outer]): Out;
  /** The first case whose method and path match. It runs no guard and no handler. */
  find(method: string, pathname: string): Found | undefined;
}

type RouterSetup<Outer, Out, Guarded, OrderFree> = {
  readonly out: Advised<Out>;
  readonly outer: Outer;
  readonly extra: [outer: Outer];
  readonly result: Out;
  readonly resultGuarded: Guarded;
  readonly orderFree: OrderFree;
};

/**
 * `router()` before its first case.
 * @example const addHealth = (cases: RouterBuilder) => cases.with([GET, path("health")], () => 204);
 */
export type RouterBuilder<Outer = unknown, OrderFree = false> = Cases<
  RouterSetup<Outer, Reply, Reply, OrderFree>
>;

/**
 * Two cases of an order-free table that are equally specific and share a request.
 * @example const explain = (conflicts: readonly Conflict[]) => conflicts.map(({ message }) => message);
 */
export interface Conflict {
  /** Their indexes in the order of writing, from 0. */
  readonly cases: readonly [number, number];
  readonly example: { readonly method: string; readonly path: string };
  readonly message: string;
}

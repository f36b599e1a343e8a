import type { FilterDescription } from "../../../pattern/guard.js";
import { andThen, isLeft, isPromise, isRight } from "../../fp.js";
import { type Rejection, RejectionError } from "../../http/rejection.js";
import { internalReq } from "../../http/request/internal-req.js";
import { probeOf } from "../../http/request/probe.js";
import type { Req } from "../../http/request/req.js";
import { both, either, finalized, type Next, onFail, onPass } from "./combine.js";
import { decideCall, resultOfRefusal } from "./outcome.js";
import { predicateRole } from "./predicate.js";
import { type Decision, type FilterResult, fail, NOT_FOUND, pass, type Test } from "./result.js";
import { resultOfMap, resultOfStep } from "./step.js";

/** The inside of a `Filter`. */
export interface Inner {
  readonly description: FilterDescription;
  readonly test: Test;
  /** Whether it is known to wait. Others may turn out to, through a verifier or a schema. */
  readonly waits: boolean;
}

type Sees = "request" | "values";

/** A new description each time, since tools tell such filters apart by identity. */
export const custom = (sees: Sees): FilterDescription => ({ kind: "custom", sees });

export const innerOf = (filter: unknown): Inner => {
  if (typeof filter === "function" && "test" in filter) return filter as unknown as Inner;
  throw new TypeError("Expected a filter. To make one from a function, use filter(fn) or filterAsync(fn)");
};

const asPredicate = ({ test, waits }: Inner, req: unknown): boolean => {
  probeOf(req)?.filter();
  const decided = waits ? undefined : test(internalReq(req));
  if (decided === undefined || isPromise(decided)) {
    decided?.catch(() => {});
    throw new TypeError(
      "An async filter was called as a plain predicate. ts-pattern's match cannot await a guard, and would " +
        'let every request in. Import match from "routecase" and pass it the filter itself',
    );
  }
  // A predicate can only say no, which would try the next case.
  if (isLeft(decided) && decided.final) throw new RejectionError(decided.left);
  return isRight(decided);
};

type Callback<T> = (given: T, req: Req) => unknown;

const seesValues = (description: FilterDescription): boolean => {
  if ("left" in description) return seesValues(description.left) || seesValues(description.right);
  return "inner" in description
    ? seesValues(description.inner)
    : "sees" in description && description.sees === "values";
};

const chained = (
  { description, test, waits }: Inner,
  next: Next<object>,
  sees: Sees,
  later = false,
): unknown =>
  create(
    { kind: "and", left: description, right: custom(seesValues(description) ? "values" : sees) },
    onPass(test, next),
    waits || later,
  );

const recovered = ({ description, test, waits }: Inner, next: Next<Rejection>): unknown =>
  create({ kind: "recover", inner: description }, onFail(test, next), waits);

/** Runs the filter that `choose` makes of the values. */
const chosenBy =
  (choose: Callback<object>): Next<object> =>
  (values, req, earlier) =>
    innerOf(choose(values, req)).test(req, { values, before: earlier });

/** The result as a plain `Either`. */
const plain = (decided: FilterResult): FilterResult => (isLeft(decided) ? fail(decided.left) : decided);

/** The prototype of every filter. Their typed faces are in `filter.ts`. */
export class Combinators extends Function implements Inner {
  declare readonly description: FilterDescription;
  declare readonly test: Test;
  declare readonly waits: boolean;

  task(req: Req): () => Promise<FilterResult> {
    probeOf(req)?.filter();
    return async () => plain(await this.test(internalReq(req)));
  }

  run(req: Req): unknown {
    probeOf(req)?.filter();
    if (this.waits) return this.task(req);
    const decided = andThen(this.test(internalReq(req)), plain);
    if (!isPromise(decided)) return decided;
    // The task may never be run, and then nothing else would handle its failure.
    decided.catch(() => {});
    return () => decided;
  }

  and(other: unknown): unknown {
    const { description: right, test, waits } = innerOf(other);
    return create({ kind: "and", left: this.description, right }, both(this.test, test), this.waits || waits);
  }

  or(other: unknown): unknown {
    const { description: right, test, waits } = innerOf(other);
    return create(
      { kind: "or", left: this.description, right },
      either(this.test, test),
      this.waits || waits,
    );
  }

  map(change: Callback<object>): unknown {
    const test = onPass(this.test, (values, req) =>
      andThen(change(values, req), (mapped) => resultOfMap(mapped, req)),
    );
    return create({ kind: "map", inner: this.description }, test, this.waits);
  }

  chain(next: Callback<object>): unknown {
    return chained(this, (values, req) => resultOfStep(() => next(values, req), req), "request");
  }

  chainAsync(next: Callback<object>): unknown {
    return chained(this, (values, req) => resultOfStep(() => next(values, req), req), "request", true);
  }

  flatMap(choose: Callback<object>): unknown {
    return chained(this, chosenBy(choose), "values");
  }

  tap(choose: Callback<object>): unknown {
    const chosen = chosenBy(choose);
    const next: Next<object> = (values, req, earlier) =>
      andThen(chosen(values, req, earlier), (decided) => (isLeft(decided) ? decided : pass(values)));
    return chained(this, next, "values");
  }

  refine(holds: Callback<object>, refusal?: unknown): unknown {
    const refuse = (values: object): Decision =>
      refusal
        ? resultOfRefusal(typeof refusal === "function" ? refusal(values) : refusal, ".refine()")
        : NOT_FOUND;
    const next: Next<object> = (values, req) =>
      decideCall(
        () => holds(values, req),
        predicateRole(pass(values), () => refuse(values)),
      );
    return chained(this, next, "request");
  }

  recover(rescue: Callback<Rejection>): unknown {
    return recovered(this, (rejection, req) => resultOfStep(() => rescue(rejection, req), req));
  }

  orElse(choose: Callback<Rejection>): unknown {
    return recovered(this, (rejection, req, earlier) => innerOf(choose(rejection, req)).test(req, earlier));
  }

  mapLeft(change: Callback<Rejection>): unknown {
    return recovered(this, (rejection, req) => resultOfRefusal(change(rejection, req), ".mapLeft()"));
  }

  required(): unknown {
    return create({ kind: "required", inner: this.description }, finalized(this.test), this.waits);
  }
}

/** Makes a filter, without the type of its values. */
export const create = (
  description: FilterDescription,
  test: Test,
  waits = false,
  prototype: Combinators = Combinators.prototype,
): unknown => {
  const self = Object.setPrototypeOf((req: unknown): boolean => asPredicate(self, req), prototype);
  self.description = description;
  self.test = test;
  self.waits = waits;
  return self;
};

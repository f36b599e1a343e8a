import type { FilterDescription } from "../../../pattern/guard.js";
import { andThen, isPromise } from "../../fp.js";
import { type Rejection, RejectionError } from "../../http/rejection.js";
import { internalReq } from "../../http/request/internal-req.js";
import type { Req } from "../../http/request/req.js";
import { both, either, finalized, onFail, onPass } from "./combine.js";
import type { Filter } from "./filter.js";
import { asMapped, type FilterResult, fail, NOT_FOUND, pass, resultOfCall, type Test } from "./result.js";

/** The inside of a `Filter`. */
export interface Inner {
  readonly description: FilterDescription;
  readonly test: Test;
  /** Whether it is known to wait. Others may turn out to, through a verifier or a schema. */
  readonly waits: boolean;
}

export const CUSTOM: FilterDescription = { kind: "custom" };

export const innerOf = (filter: unknown): Inner => {
  if (typeof filter === "function" && "test" in filter) return filter as unknown as Inner;
  throw new TypeError("Expected a filter. To make one from a function, use filter(fn) or filterAsync(fn)");
};

const asPredicate = ({ test, waits }: Inner, req: unknown): boolean => {
  const decided = waits ? undefined : test(internalReq(req));
  if (decided === undefined || isPromise(decided)) {
    decided?.catch(() => {});
    throw new TypeError(
      "An async filter was called as a plain predicate. ts-pattern's match cannot await a guard, and would " +
        'let every request in. Import match from "routecase" and pass it the filter itself',
    );
  }
  // A predicate can only say no, which would try the next case.
  if (decided._tag === "Left" && decided.final) throw new RejectionError(decided.left);
  return decided._tag === "Right";
};

type Callback<T> = (given: T, req: Req) => unknown;

const chained = (
  { description, test, waits }: Inner,
  next: Parameters<typeof onPass>[1],
  later: boolean,
): unknown => define({ kind: "and", left: description, right: CUSTOM }, onPass(test, next), waits || later);

const plain = (decided: FilterResult): FilterResult =>
  decided._tag === "Left" ? fail(decided.left) : decided;

/** The prototype of every filter. Their typed faces are in `types.ts`. */
export class Combinators extends Function implements Inner {
  declare readonly description: FilterDescription;
  declare readonly test: Test;
  declare readonly waits: boolean;

  task(req: Req): () => Promise<FilterResult> {
    return async () => plain(await this.test(internalReq(req)));
  }

  run(req: Req): unknown {
    if (this.waits) return this.task(req);
    const decided = andThen(this.test(internalReq(req)), plain);
    if (!isPromise(decided)) return decided;
    // The task may never be run, and then nothing else would handle its failure.
    decided.catch(() => {});
    return () => decided;
  }

  and(other: unknown): unknown {
    const { description: right, test, waits } = innerOf(other);
    return define({ kind: "and", left: this.description, right }, both(this.test, test), this.waits || waits);
  }

  or(other: unknown): unknown {
    const { description: right, test, waits } = innerOf(other);
    return define(
      { kind: "or", left: this.description, right },
      either(this.test, test),
      this.waits || waits,
    );
  }

  map(change: Callback<object>): unknown {
    const test = onPass(this.test, (values, req) => andThen(change(values, req), asMapped));
    return define({ kind: "map", inner: this.description }, test, this.waits);
  }

  chain(next: Callback<object>): unknown {
    return chained(this, (values, req) => resultOfCall(() => next(values, req)), false);
  }

  chainAsync(next: Callback<object>): unknown {
    return chained(this, (values, req) => resultOfCall(() => next(values, req)), true);
  }

  refine(holds: Callback<object>, rejection?: Rejection | ((values: object) => Rejection)): unknown {
    const refuse = (values: object): FilterResult =>
      rejection ? fail(typeof rejection === "function" ? rejection(values) : rejection) : NOT_FOUND;
    return chained(
      this,
      (values, req) => andThen(holds(values, req), (ok) => (ok ? pass(values) : refuse(values))),
      false,
    );
  }

  recover(rescue: Callback<Rejection>): unknown {
    const test = onFail(this.test, (rejection, req) => resultOfCall(() => rescue(rejection, req)));
    return define({ kind: "recover", inner: this.description }, test, this.waits);
  }

  required(): unknown {
    return define({ kind: "required", inner: this.description }, finalized(this.test), this.waits);
  }
}

/** Makes a filter. This is the one place where an untyped test takes on the type of its values. */
export const define = <Values>(
  description: FilterDescription,
  test: Test,
  waits = false,
  prototype: Combinators = Combinators.prototype,
): Filter<Values> => {
  const self = Object.setPrototypeOf((req: unknown): boolean => asPredicate(self, req), prototype);
  self.description = description;
  self.test = test;
  self.waits = waits;
  return self;
};

// The little of fp-ts's vocabulary that runs in a server. Its own modules are CommonJS, and would go whole
// into every user's bundle.
import type { Either } from "fp-ts/lib/Either.js";

export const left = <E>(value: E): Either<E, never> => ({ _tag: "Left", left: value });

export const right = <A>(value: A): Either<never, A> => ({ _tag: "Right", right: value });

export const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | undefined)?.then === "function";

/** Applies `next` now, or once `value` settles: what is synchronous never makes a promise. */
export const andThen = <A, B>(value: A | Promise<A>, next: (value: A) => B | Promise<B>): B | Promise<B> =>
  isPromise(value) ? Promise.resolve(value as Promise<A>).then(next) : next(value as A);

// The little of fp-ts's vocabulary that runs in a server. Its own modules are CommonJS, and would go whole
// into every user's bundle.
import type { Either, Left, Right } from "fp-ts/lib/Either.js";
import type { Option } from "fp-ts/lib/Option.js";
import { brandOf } from "../pattern/brand.js";

export const left = <E>(value: E): Either<E, never> => ({ _tag: "Left", left: value });

export const right = <A>(value: A): Either<never, A> => ({ _tag: "Right", right: value });

/** For an `Either` of our own making. What a user's function returned goes through `wrapperOf`. */
export const isLeft = <E>(either: Either<E, unknown>): either is Left<E> => either._tag === "Left";

export const isRight = <A>(either: Either<unknown, A>): either is Right<A> => either._tag === "Right";

export type Wrapper = Either<unknown, unknown> | Option<unknown>;

const memberOf = (tag: unknown): string | undefined =>
  tag === "Right" ? "right" : tag === "Left" ? "left" : tag === "Some" ? "value" : undefined;

const hasMethod = (object: object): boolean =>
  Reflect.ownKeys(object).some((key) => typeof Reflect.get(object, key) === "function");

/**
 * `value` if it is an `Either` or an `Option`. With more members than fp-ts gives one, or a `_tag` that it inherits,
 * it must show something that no client can send: a method, as Effect's have, or an error or a rejection.
 */
export const wrapperOf = (value: unknown): Wrapper | undefined => {
  const wrapper = value as Wrapper;
  const member = memberOf(wrapper?._tag);
  if (member ? !(member in wrapper) : wrapper?._tag !== "None") return undefined;
  const own = Object.hasOwn(wrapper, "_tag");
  if (own && Object.keys(wrapper).length === (member ? 2 : 1)) return wrapper;
  const failure = wrapper._tag === "Left" && (wrapper.left instanceof Error || brandOf(wrapper.left));
  return failure || hasMethod(own ? wrapper : Object.getPrototypeOf(wrapper)) ? wrapper : undefined;
};

/** What a `Left`, a `Right` or a `Some` holds. */
export const contentOf = (wrapper: { readonly _tag?: unknown }): unknown => {
  const member = memberOf(wrapper._tag);
  return member && (wrapper as Record<string, unknown>)[member];
};

export const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | undefined)?.then === "function";

/** Applies `next` now, or once `value` settles: what is synchronous never makes a promise. */
export const andThen = <A, B>(value: A | Promise<A>, next: (value: A) => B | Promise<B>): B | Promise<B> =>
  isPromise(value) ? Promise.resolve(value as Promise<A>).then(next) : next(value as A);

/**
 * A library that is built on routecase may bring a copy of its own. So the classes whose instances pass between
 * programs are known by a mark under this registered symbol, which `instanceof` reads and no client can send.
 */
export const BRAND: unique symbol = /* @__PURE__ */ Symbol.for("routecase.brand");

export type Marked = { readonly [BRAND]?: string } | null | undefined;

export const brandOf = (value: unknown): string | undefined => (value as Marked)?.[BRAND];

/**
 * Marks the instances of a class, and has `instanceof` ask `isInstance`. Each class writes out its own test, so that
 * each sees few shapes. As a static method in the class body, it would make `new` sixty times slower in V8.
 */
export const brand = (
  Class: { readonly prototype: object },
  name: string,
  isInstance: (value: Marked) => boolean,
): void => {
  Object.defineProperty(Class.prototype, BRAND, { value: name });
  Object.defineProperty(Class, Symbol.hasInstance, { value: isInstance });
};

/** Tells the replies of release 0.1, which have no mark, by their members. Plain data is never one of them. */
export const isUnmarked = (value: unknown, first: string, second: string): boolean =>
  typeof (value as { readonly status?: unknown } | null | undefined)?.status === "number" &&
  first in (value as object) &&
  second in (value as object) &&
  /^(?:Rejection|Miss|Answer|Markup)[$\d]*$/.test(Object.getPrototypeOf(value)?.constructor?.name);

/**
 * A library that is built on routecase may bring a copy of its own. So the classes whose instances pass between
 * programs are known by a mark under this registered symbol, which `instanceof` reads and no client can send.
 */
export const BRAND: unique symbol = /* @__PURE__ */ Symbol.for("routecase.brand");

export const brandOf = (value: unknown): string | undefined =>
  (value as { readonly [BRAND]?: string } | null | undefined)?.[BRAND];

/** Tells the replies of release 0.1, which have no mark, by their members. Plain data is never one of them. */
export const isUnmarked = (value: unknown, first: string, second: string): boolean =>
  typeof (value as { readonly status?: unknown } | null | undefined)?.status === "number" &&
  first in (value as object) &&
  second in (value as object) &&
  /^(?:Rejection|Miss|Answer|Markup)[$\d]*$/.test(Object.getPrototypeOf(value)?.constructor?.name);

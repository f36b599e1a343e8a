import type { Req } from "./req.js";

/**
 * Bounds on what a request may send. Past one, the answer is a 413 or 400 that names it.
 * @example toFetch(routes, { limits: { body: 65_536 } })
 */
export interface Limits {
  /** Bytes in a JSON, form, text or bytes body. */
  readonly body: number;
  /** Bytes in a multipart body. */
  readonly multipart: number;
  /** Parts in a multipart body. */
  readonly parts: number;
  /** Levels of nesting in JSON, and in the keys of a query or form. */
  readonly depth: number;
  /** Keys in the query string. */
  readonly queryKeys: number;
  /** Keys in a URL-encoded form; and the groups that the keys of any form or query make, as `a.b.c` makes two. */
  readonly formKeys?: number;
}

/**
 * What every adapter takes.
 * @example toFetch(routes, { onError: (error, req) => log(req.method, error) })
 */
export interface Options {
  /** Receives whatever a handler, guard or middleware throws. The default is `console.error`. */
  readonly onError?: (error: unknown, req: Req) => unknown;
  readonly limits?: Partial<Limits>;
}

export interface Config {
  readonly onError: (error: unknown, req: Req) => unknown;
  readonly limits: Required<Limits>;
}

/** The limits that are set. A limit that is not a number would compare false and so bound nothing. */
export const checkedLimits = <T extends object>(limits: T = {} as T): T => {
  const set = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (typeof value !== "number" || !(value >= 0)) {
      throw new RangeError(`The limit "${name}" must be a number, 0 or more`);
    }
  }
  return Object.fromEntries(set) as T;
};

export const configOf = (options: Options = {}): Config => ({
  onError: options.onError ?? ((error) => console.error(error)),
  limits: {
    body: 2 ** 20,
    multipart: 2 ** 25,
    parts: 1000,
    depth: 128,
    queryKeys: 1000,
    formKeys: 20_000,
    ...checkedLimits(options.limits),
  },
});

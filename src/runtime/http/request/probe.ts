/** Where a probe request keeps its `Probe`. Registered, so that a second installed copy finds it too. */
export const PROBE: unique symbol = /* @__PURE__ */ Symbol.for("routecase.probe");

/** One call of a chain, such as `.with(a, b)`. */
export type ChainCall = readonly [name: string, args: readonly unknown[]];

/** A route of a `named` table. */
export interface NamedCase {
  readonly name: string;
  readonly method: unknown;
  readonly path: unknown;
  readonly filter: unknown;
  readonly redirect: unknown;
}

/**
 * A request that asks routes for their table. Whatever of ours is handed one tells it what it holds, runs nothing,
 * and returns what that call returns. The rest is in `describe/`, which only its users bundle.
 */
export interface Probe {
  /** Stands for `match(req)`. */
  match(): unknown;
  router(calls: readonly ChainCall[], orderFree: boolean): unknown;
  merge(members: readonly unknown[], outer: unknown): unknown;
  /** `setting` is the key and the value that `provide` puts in force. */
  middleware(
    routes: unknown,
    outer: unknown,
    setting?: readonly [object, unknown],
    builtIn?: boolean,
  ): unknown;
  /** Stands for `parse(req)`. */
  named(routes: readonly NamedCase[]): unknown;
  /** Throws: code of the user's is about to run a filter. */
  filter(): never;
}

export const probeOf = (req: unknown): Probe | undefined =>
  (req as { readonly [PROBE]?: Probe } | null | undefined)?.[PROBE];

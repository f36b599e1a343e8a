import type { Field } from "../../analysis/requests/field.js";
import type { Conditions } from "./interpreter/facts.js";
import type { Site } from "./interpreter/machine.js";
import type { Paths } from "./paths.js";

/** A route, or middleware that ends requests, with the mounts around it applied. */
export interface Layer {
  readonly kind: "route" | "middleware";
  readonly site: Site;
  /** Its method and path as written, which tell apart the routes that one call in a loop registers. */
  readonly written: string;
  /** `undefined` for every method. */
  readonly methods: readonly string[] | undefined;
  readonly shown: string;
  readonly paths: Paths;
  /** The conditions under which it is registered. */
  readonly when: Conditions;
  /** The conditions under which no handler lets a request skip it. */
  readonly unskipped: Conditions;
  /** Whether it ends every request; may serve some and pass others on; or is there to pass them on. */
  readonly role: "ends" | "serves some" | "checks" | "passes on";
  /** Layers are compared only within a group. There is one for each unknown start of a path. */
  readonly group: string;
  readonly flaw?: string | undefined;
  readonly unread?: string | undefined;
}

/** A place where a request that an earlier route took, or would have, can be matched again. */
export interface Reentry {
  readonly kind: "reentry";
  readonly site: Site;
  readonly cause: "error handler" | "rewrite";
  /** `undefined` for any path. */
  readonly paths: Paths | undefined;
}

/** One application, in the order of trying. */
export interface Stack {
  readonly field: Field;
  readonly layers: readonly (Layer | Reentry)[];
  /** Set for a router that is mounted, and may be served by itself too. */
  readonly alone: boolean;
}

/** A route that is registered too late to be part of any application. */
export interface LateRoute {
  readonly layer: Layer;
  /** The calls that had copied its router by then. */
  readonly copies: readonly Site[];
}

/** Mounts inside mounts can double the layers at every level. */
export const MOST_LAYERS = 20_000;

/** The role of a route that may pass requests on. One on a wildcard that serves nothing is middleware. */
export const passingRole = (serves: boolean, path: string): Layer["role"] => {
  if (serves) return "serves some";
  return /\*|\.\+/.test(path) ? "passes on" : "checks";
};

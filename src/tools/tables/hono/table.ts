import type { Condition } from "../registration/interpreter/facts.js";
import type { Machine } from "../registration/interpreter/machine.js";
import { type Argument, type Registration, Router } from "../registration/router.js";

/** How the app that is served matches. Those of its sub-apps have no effect. */
export interface Options {
  readonly strict: boolean | Condition;
  /** `hono/tiny` and `hono/quick` have routers of their own, and `custom` ones are not known at all. */
  readonly router: "default" | "small" | "custom";
}

export type Entry = Registration & { readonly base: string } & (
    | {
        readonly kind: "route" | "middleware";
        /** `undefined` for every method. */
        readonly methods: readonly string[] | undefined;
        readonly paths: readonly string[];
        readonly handlers: readonly Argument[];
      }
    /** `route()`, which copies the first `count` entries of another table. */
    | { readonly kind: "copy"; readonly table: HonoTable; readonly count: number }
  );

/** The routes of a Hono app, which the views that `basePath` makes share. */
export class HonoTable extends Router {
  readonly entries: Entry[] = [];
  readonly options: Options;

  constructor(machine: Machine, options: Options) {
    super(machine);
    this.options = options;
  }
}

/** Joins paths as Hono does: with one slash between them, and nothing added for `/`. */
export const joinPaths = (base: string, path: string): string => {
  const head = base.startsWith("/") ? base : `/${base}`;
  if (path === "/") return head;
  return head + (base.endsWith("/") ? "" : "/") + path.replace(/^\//, "");
};

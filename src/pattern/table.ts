import type { FilterDescription } from "./guard.js";
import type { Part } from "./part.js";

/** The methods and the path of one pattern. */
export interface RouteDescription {
  /** With HEAD beside GET; `undefined` for every method. */
  readonly methods: readonly string[] | undefined;
  readonly parts: readonly Part[];
}

export type PatternDescription =
  | ({ readonly kind: "route" } & RouteDescription)
  /** `P._`, or what `when` and `otherwise` take. */
  | { readonly kind: "anything" }
  /**
   * It holds one of ts-pattern's combinators, which are closed. It takes no more than its `methods` and `parts`.
   * `mentions` has the routes that were found in a `P.union`, which may take others too, or fewer.
   */
  | ({ readonly kind: "foreign"; readonly mentions: readonly RouteDescription[] } & RouteDescription);

/** Code that may hold routes, or stand before them, and that a description cannot see into. */
export interface Unseen {
  readonly kind: "unseen";
  /** A sentence that names it, says where it stands and why it cannot be seen. */
  readonly message: string;
  /** The routes that it was seen to call. It may keep requests from them, and have others. */
  readonly inside: readonly RoutesDescription[];
}

export type HandlerDescription =
  /** A function of the user's. */
  | {
      readonly kind: "function";
      /** By its text, it may answer `unmatched`. */
      readonly mayMiss?: boolean;
      /** By its text, it answers with an error or a redirect. */
      readonly refuses?: boolean;
    }
  | { readonly kind: "unmatched" }
  /** It hands the request to other routes: through `mount`, which `consumes` segments, or as it is. */
  | { readonly kind: "routes"; readonly routes: RoutesDescription; readonly consumes: boolean }
  /** A function that takes any remaining path, and may hand it on. Nothing is `inside` it. */
  | Unseen;

/** What `documented` and `returns` say of a case. */
export interface Documentation {
  readonly summary?: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly operationId?: string;
  readonly deprecated?: boolean;
  /** Set to leave the case out of an OpenAPI document. */
  readonly hidden?: boolean;
  /** The schema of each reply, by its status; `null` for one without a body. */
  readonly replies?: Readonly<Record<string, unknown>>;
}

export interface CaseDescription {
  /** Its alternatives. */
  readonly patterns: readonly PatternDescription[];
  /** A plain predicate is `custom`. */
  readonly guard: FilterDescription | undefined;
  readonly handler: HandlerDescription;
  readonly documentation: Documentation;
  /** Its name in a `named` table. */
  readonly name?: string;
  /** Set for what takes requests but is not written as a case: `.otherwise`, or a `named` table's miss. */
  readonly implicit?: true;
}

export interface TableDescription {
  readonly kind: "table";
  /** In the order of writing. If none takes a request, the table throws. */
  readonly cases: readonly CaseDescription[];
  readonly order: "written" | "specific";
  /** The function that holds it: the same one wherever these routes are used. */
  readonly owner?: unknown;
}

/** A running routes function as plain data: what OpenAPI documents and `lintRoutes` are made from. */
export type RoutesDescription =
  | TableDescription
  | { readonly kind: "merge"; readonly members: readonly RoutesDescription[] }
  /** It may answer a request itself, or change the answer of the routes inside. The library's own never misses. */
  | { readonly kind: "middleware"; readonly inner: RoutesDescription; readonly builtIn?: boolean }
  | Unseen;

/** All that a description could not see, in the order of writing. */
export const unseenIn = (routes: RoutesDescription): Unseen[] => {
  switch (routes.kind) {
    case "table":
      return routes.cases.flatMap(({ handler }) =>
        handler.kind === "routes" ? unseenIn(handler.routes) : handler.kind === "unseen" ? [handler] : [],
      );
    case "merge":
      return routes.members.flatMap(unseenIn);
    case "middleware":
      return unseenIn(routes.inner);
    case "unseen":
      return [routes, ...routes.inside.flatMap(unseenIn)];
  }
};

import type { FilterDescription } from "../../pattern/guard.js";
import { type Part, restOf } from "../../pattern/part.js";
import { showMethods, showPath } from "../../pattern/show.js";
import type {
  CaseDescription,
  Documentation,
  PatternDescription,
  RouteDescription,
  RoutesDescription,
} from "../../pattern/table.js";

/** One pattern of one case, with what the mounts around it add. */
export interface Endpoint extends RouteDescription {
  readonly guards: readonly FilterDescription[];
  readonly documentation: Documentation;
}

type Warn = (message: string) => void;

const TOP: Endpoint = { methods: undefined, parts: [], guards: [], documentation: {} };

export const showEndpoint = ({ methods, parts }: RouteDescription): string =>
  `${showMethods(methods)} ${JSON.stringify(showPath(parts)).slice(1, -1)}`;

const within = (outer: Endpoint, route: RouteDescription, written: CaseDescription): Endpoint => {
  const { tags = [], deprecated, hidden, replies } = outer.documentation;
  const own = written.documentation;
  const allTags = [...new Set([...tags, ...(own.tags ?? [])])];
  return {
    methods: route.methods?.filter((name) => outer.methods?.includes(name) ?? true) ?? outer.methods,
    parts: [...outer.parts, ...route.parts],
    guards: written.guard ? [...outer.guards, written.guard] : outer.guards,
    documentation: {
      operationId: written.name,
      deprecated,
      hidden,
      ...own,
      tags: allTags,
      replies: (replies ?? own.replies) && { ...replies, ...own.replies },
    },
  };
};

const routesOf = (pattern: PatternDescription, outer: Endpoint, warn: Warn): readonly RouteDescription[] => {
  if (pattern.kind === "anything") return [{ methods: undefined, parts: [] }];
  if (pattern.kind === "route") return [pattern];
  const shown = showEndpoint({ ...pattern, parts: [...outer.parts, ...pattern.parts] });
  warn(
    pattern.mentions.length > 0
      ? `A case for ${shown} has a P.union, which may take more than ${pattern.mentions.map(showEndpoint).join(", ")}`
      : `A case for ${shown} has a pattern of ts-pattern's that cannot be read, and is left out`,
  );
  return pattern.mentions;
};

const isUnnamedRest = (part: Part | undefined): boolean =>
  typeof part === "object" && part.kind === "rest" && part.name === undefined;

const endpointsOfCase = (written: CaseDescription, outer: Endpoint, warn: Warn): Endpoint[] => {
  const { handler, patterns, documentation } = written;
  if (handler.kind === "unmatched" || documentation.hidden) return [];
  if (handler.kind === "unseen") warn(handler.message);
  return patterns.flatMap((pattern) =>
    routesOf(pattern, outer, warn).flatMap(({ methods, parts }) => {
      if (handler.kind === "routes") {
        const prefix = !handler.consumes ? [] : restOf(parts) ? parts.slice(0, -1) : parts;
        return endpointsIn(handler.routes, warn, within(outer, { methods, parts: prefix }, written));
      }
      // What takes every request is a table's fallback, and no operation.
      const fallback = pattern.kind === "anything" || (methods === undefined && isUnnamedRest(parts[0]));
      const hidesRoutes = handler.kind === "unseen" && isUnnamedRest(parts.at(-1));
      return fallback || hidesRoutes ? [] : within(outer, { methods, parts }, written);
    }),
  );
};

/** The cases that answer requests, in the order of writing. */
export const endpointsIn = (routes: RoutesDescription, warn: Warn, outer: Endpoint = TOP): Endpoint[] => {
  switch (routes.kind) {
    case "table":
      return routes.cases.flatMap((written) => endpointsOfCase(written, outer, warn));
    case "merge":
      return routes.members.flatMap((member) => endpointsIn(member, warn, outer));
    case "middleware":
      return endpointsIn(routes.inner, warn, outer);
    case "unseen":
      warn(routes.message);
      return routes.inside.flatMap((inner) => endpointsIn(inner, warn, outer));
  }
};

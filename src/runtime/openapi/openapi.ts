import { showPath } from "../../pattern/show.js";
import { describeRoutes } from "../describe/describe.js";
import type { Routes } from "../http/reply/reply.js";
import { asJson, Components } from "./components.js";
import { type Endpoint, endpointsIn, showEndpoint } from "./endpoints.js";
import { operationOf } from "./operation.js";
import { type PathTemplate, pathTemplateOf } from "./path-template.js";
import type { OpenApiDocument, OpenApiOptions } from "./types.js";

/** What `ANY` is listed under. */
const USUAL_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
const OTHER_METHODS = ["HEAD", "OPTIONS", "TRACE"];

interface PathItem {
  readonly path: PathTemplate;
  readonly byMethod: Map<string, Endpoint[]>;
}

const hides = (earlier: Endpoint, later: Endpoint): boolean =>
  earlier.guards.length === 0 && showPath(earlier.parts) === showPath(later.parts);

const byPath = (endpoints: readonly Endpoint[], warn: (message: string) => void): PathItem[] => {
  const items = new Map<string, PathItem>();
  for (const endpoint of endpoints) {
    const { methods = USUAL_METHODS, parts } = endpoint;
    const path = pathTemplateOf(parts);
    const item = items.get(path.outline) ?? { path, byMethod: new Map<string, Endpoint[]>() };
    for (const method of methods.filter((name) => name !== "HEAD" || !methods.includes("GET"))) {
      const earlier = item.byMethod.get(method) ?? [];
      if (![...USUAL_METHODS, ...OTHER_METHODS].includes(method)) {
        warn(
          `${showEndpoint({ methods: [method], parts })} is left out: OpenAPI 3.1 has no place for its method`,
        );
      } else if (!earlier.some((other) => hides(other, endpoint))) {
        items.set(path.outline, item);
        item.byMethod.set(method, [...earlier, endpoint]);
      }
    }
  }
  return [...items.values()];
};

/**
 * The OpenAPI 3.1 document of some routes, from their patterns and filters. It runs no guard, handler or middleware,
 * and warns of whatever it has to leave out.
 * @example const document = await openapi(routes, { info: { title: "Cars", version: "1.0.0" } });
 */
export const openapi = async (
  routes: Routes<never> | { readonly kind: "named" },
  options: OpenApiOptions,
): Promise<OpenApiDocument> => {
  if (typeof options?.info?.title !== "string" || typeof options.info.version !== "string") {
    throw new TypeError(
      'openapi() needs a title and a version: { info: { title: "Cars", version: "1.0.0" } }',
    );
  }
  const { converter, onWarning = (message) => console.warn(`openapi(): ${message}`), ...head } = options;
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const components = new Components(converter, warn);
  const ids = new Set<string>();
  const paths: OpenApiDocument["paths"] = {};

  for (const { path, byMethod } of byPath(endpointsIn(await describeRoutes(routes), warn), warn)) {
    const item: OpenApiDocument["paths"][string] = {};
    paths[path.text] = item;
    for (const [method, endpoints] of byMethod) {
      const operation = operationOf(endpoints, path, components, `${method} ${path.text}`);
      // One case may be several operations, and each needs an id of its own.
      const wanted = operation.operationId;
      for (let count = 2; ids.has(operation.operationId as string); count++) {
        operation.operationId = `${wanted}${count}`;
      }
      if (operation.operationId !== undefined) ids.add(operation.operationId);
      item[method.toLowerCase()] = operation;
    }
  }
  for (const message of warnings) onWarning(message);
  return asJson({
    openapi: "3.1.0",
    ...head,
    paths,
    components: {
      schemas: Object.fromEntries(components.schemas),
      securitySchemes: Object.fromEntries(components.securitySchemes),
    },
  });
};

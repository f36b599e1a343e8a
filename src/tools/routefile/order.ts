import type { Param } from "../../pattern/part.js";
import { showPath } from "../../pattern/show.js";
import { compareSpecificity } from "../../pattern/specificity.js";
import { RouteFileError } from "./fault.js";
import type { FileRoute } from "./read.js";

export interface Ordered {
  readonly route: FileRoute;
  /** Whether a later route might take a request that this one's query params refuse. */
  readonly contested: boolean;
}

/** Segments that take the same text are one node, also where the file writes them twice. */
interface Node {
  readonly part: string | Param;
  readonly routes: Map<string, FileRoute>;
  readonly children: Map<unknown, Node>;
}

const nodeFor = (part: string | Param): Node => ({ part, routes: new Map(), children: new Map() });

const insert = (root: Node, route: FileRoute): void => {
  let node = root;
  for (const part of route.parts) {
    const key = typeof part === "string" ? part : part.codec;
    const child = node.children.get(key) ?? nodeFor(part);
    node.children.set(key, child);
    node = child;
  }
  const earlier = node.routes.get(route.method);
  if (earlier) {
    const shown = `${route.method} ${showPath(route.parts)}`;
    throw new RouteFileError(
      route.place,
      `${shown} can never run: line ${earlier.place.line} takes the same requests`,
    );
  }
  node.routes.set(route.method, route);
};

// GET takes HEAD too, and ANY takes everything.
const breadthOf = ({ method }: FileRoute): number => (method === "HEAD" ? 0 : method === "ANY" ? 2 : 1);

const narrowFirst = (a: Node, b: Node): number =>
  compareSpecificity({ methods: undefined, parts: [a.part] }, { methods: undefined, parts: [b.part] });

const walk = ({ routes, children }: Node, contested: boolean, into: Ordered[]): void => {
  for (const route of [...routes.values()].sort((a, b) => breadthOf(a) - breadthOf(b))) {
    const shares = route.method === "HEAD" && routes.has("GET");
    into.push({ route, contested: contested || shares || (route.method !== "ANY" && routes.has("ANY")) });
  }
  const sorted = [...children.values()].sort(narrowFirst);
  const last = sorted.at(-1);
  for (const child of sorted)
    walk(child, contested || (child !== last && typeof last?.part !== "string"), into);
};

/** The order of trying: that of the file, but with literals before params, and narrow params before wide ones. */
export const inOrder = (routes: readonly FileRoute[]): Ordered[] => {
  const root = nodeFor("");
  for (const route of routes) insert(root, route);
  const ordered: Ordered[] = [];
  walk(root, false, ordered);
  return ordered;
};

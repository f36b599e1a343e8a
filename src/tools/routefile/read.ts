import type { Param } from "../../pattern/part.js";
import { type Place, RouteFileError } from "./fault.js";
import { depthsOf } from "./indent.js";
import { type Line, treeLines } from "./lines.js";
import { type Action, type QueryParam, type Statement, statementOf } from "./statement.js";

/** An action with everything that it inherits. */
export interface FileRoute extends Action {
  readonly place: Place;
  readonly parts: readonly (string | Param)[];
  readonly query: readonly QueryParam[];
}

interface Branch {
  readonly line: Line;
  readonly says: Statement;
  readonly children: Branch[];
}

/** Of segments, and of query params, in one route. */
const MOST = 64;

const treeOf = (lines: readonly Line[]): Branch => {
  const depths = depthsOf(lines);
  const root: Branch = { line: lines[0] as Line, says: { kind: "literal", text: "" }, children: [] };
  const open = [root];
  for (const [index, line] of lines.entries()) {
    if (index === 0) continue;
    open.length = depths[index] as number;
    const parent = open.at(-1) as Branch;
    const branch = { line, says: statementOf(line), children: [] };
    if (parent.says.kind === "query")
      throw new RouteFileError(line, "Nothing can be indented under a query param");
    if (parent.says.kind === "action" && branch.says.kind !== "query") {
      throw new RouteFileError(line, "Only query params can be indented under an action");
    }
    parent.children.push(branch);
    open.push(branch);
  }
  return root;
};

type Inherited = Pick<FileRoute, "parts" | "query">;

const extended = ({ parts, query }: Inherited, { line, says }: Branch): Inherited => {
  if (says.kind === "action") return { parts, query };
  if ((says.kind === "query" ? query : parts).length >= MOST) {
    throw new RouteFileError(line, `A route can have at most ${MOST} segments and ${MOST} query params`);
  }
  if (says.kind === "literal") return { parts: [...parts, says.text], query };
  if ([...parts, ...query].some((part) => typeof part !== "string" && part.name === says.name)) {
    throw new RouteFileError(line, `The name "${says.name}" is already used in this route`);
  }
  return says.kind === "query" ? { parts, query: [...query, says] } : { parts: [...parts, says], query };
};

const collect = ({ line, says, children }: Branch, above: Inherited, routes: FileRoute[]): void => {
  const here = children.filter((child) => child.says.kind === "query").reduce(extended, above);
  const below = children.filter((child) => child.says.kind !== "query");
  if (says.kind === "action") routes.push({ ...says, ...here, place: line });
  else if (below.length === 0) {
    throw new RouteFileError(
      line,
      "No action is indented under this segment. Add one, such as GET People::Index",
    );
  }
  for (const child of below) collect(child, extended(here, child), routes);
};

/** The routes of a file, in the order of writing. @throws RouteFileError */
export const readRoutes = (source: string): FileRoute[] => {
  const routes: FileRoute[] = [];
  collect(treeOf(treeLines(source)), { parts: [], query: [] }, routes);
  return routes;
};

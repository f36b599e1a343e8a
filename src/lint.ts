import { describeRoutes } from "./runtime/describe/describe.js";
import { checkRunning, type RoutesOptions, type RoutesReport } from "./tools/lint/running.js";

export type { Example } from "./tools/analysis/requests/example.js";
export type { Diagnostic, Failure, Location, Report } from "./tools/lint/diagnostic.js";
export { type LintOptions, lint } from "./tools/lint/lint.js";
export type { RoutesDiagnostic, RoutesOptions, RoutesReport } from "./tools/lint/running.js";

// Written here because it joins the runtime and the tools, neither of which may import the other.
/**
 * Checks running routes or a `named` table by the rules of `route-lint`. It needs no source, so it also proves
 * tables that are built from configuration or by injection. It runs no guard, handler or middleware.
 * @example expect((await lintRoutes(routes)).diagnostics).toEqual([]);
 */
export const lintRoutes = async (
  routes: ((req: never, outer: never) => unknown) | { readonly kind: "named" },
  options: RoutesOptions = {},
): Promise<RoutesReport> => checkRunning(await describeRoutes(routes), options);

import { STANDARD_METHODS } from "../../pattern/method.js";
import { type Step, trace } from "../analysis/table/trace.js";
import { rowOf } from "../lint/listing.js";
import { openApplication } from "../lint/open.js";
import { printable } from "../printable.js";
import type { Place } from "../tables/place.js";
import { type Options, pathsOr } from "./options.js";
import { aligned, jsonLines, noRoutesIn, paint, print, remark, remarkFailures } from "./output.js";
import { requestOf } from "./request.js";

type Described = ReturnType<typeof rowOf> & Pick<Step<Place>, "outcome" | "reason">;

const verdictOf = (steps: readonly Described[]): string => {
  const last = steps.at(-1);
  const unsure = steps.some((step) => step !== last && step.outcome === "depends");
  const caveat = unsure ? ", unless a case marked `depends` takes it first" : "";
  const where = `${last?.file}:${last?.line}`;
  if (last?.outcome === "wins") return `goes to ${where}${caveat}`;
  if (last?.outcome === "refuses") return `is refused by the guard at ${where}${caveat}`;
  if (last?.outcome === "depends") return `may go to ${where}${caveat}`;
  return `is taken by no case${caveat}`;
};

const linesOf = (request: string, steps: readonly Described[]): string[] => {
  const rows = steps.map(({ outcome, method, path, guards, file, line, reason }) => [
    `  ${outcome}`,
    `${file}:${line}`,
    `${method} ${path}`.trim(),
    reason.includes("guard") && guards.length > 0 ? `${reason}: ${guards.at(-1)}` : reason,
  ]);
  return [paint("bold", printable(`${request} ${verdictOf(steps)}`)), ...aligned(rows)];
};

/** `route-lint explain`: the way of one request through each application. */
export const explain = async (options: Options): Promise<number> => {
  const { operands, header = [], format } = options;
  const [written = "", target = "", ...paths] = operands;
  const method = STANDARD_METHODS.find((name) => name === written.toUpperCase()) ?? written;
  const request = requestOf(method, target, header);
  const app = await openApplication(pathsOr(paths), options);
  const traces = [...app.roots, ...app.frameworks.roots].map((root) =>
    trace(root, request).map(({ placement, outcome, reason }) => ({
      outcome,
      reason,
      ...rowOf(app, placement),
    })),
  );
  const { failures } = app;
  remarkFailures(failures);
  if (traces.length === 0 && failures.length === 0) remark(noRoutesIn(app.modules.length));
  if (format === "json") print(jsonLines({ applications: traces.map((steps) => ({ steps })) }));
  else
    print(traces.flatMap((steps, at) => [...(at > 0 ? [""] : []), ...linesOf(`${method} ${target}`, steps)]));
  return failures.length > 0 || traces.length === 0 ? 2 : 0;
};

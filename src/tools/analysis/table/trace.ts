import { REFUSED } from "../../../pattern/codec.js";
import { extract, restValue } from "../../../pattern/extract.js";
import { capturesOf, type Part, restOf } from "../../../pattern/part.js";
import { showMethods, showPath } from "../../../pattern/show.js";
import { type Assignment, isHidden, METHOD, PATH } from "../requests/field.js";
import { type Formula, holds, rewrite } from "../requests/formula.js";
import { lowerPattern } from "./lower-pattern.js";
import type { Routes } from "./model.js";
import { entriesOf, prefixOf } from "./order.js";
import { contextInside, type MountContext, type Placement, placementOf, ROOT } from "./placement.js";

/** What one case does with a request. */
export interface Step<At> {
  readonly placement: Placement<At>;
  /** `depends` is for what only the user's code can tell. The trace then goes on as if the case had missed. */
  readonly outcome: "missed" | "depends" | "enters" | "unmatched" | "refuses" | "wins";
  readonly reason: string;
}

/** `undefined` where the user's code decides. */
const truthOf = (formula: Formula, request: Assignment): boolean | undefined => {
  const [least, most] = [false, true].map((lenient) =>
    holds(
      rewrite(formula, (test, positive) => (isHidden(test.field) ? positive === lenient : test)),
      request,
    ),
  );
  return least === most ? least : undefined;
};

const whyNot = (parts: readonly Part[], segments: readonly string[], skipped: number): string => {
  for (const [at, part] of parts.entries()) {
    const text = segments[at];
    if (typeof part !== "string" && part.kind === "rest") {
      if (restValue(part, segments.slice(at)) !== REFUSED) break;
      return "the rest of the path is empty, or has a .. in it";
    }
    if (text === undefined) return "the path is too short";
    const opaque = capturesOf([part]).some((each) => each.kind === "param" && each.codec.type === "custom");
    if (opaque || extract([part], [text])) continue;
    const expected = typeof part === "string" ? JSON.stringify(part) : showPath([part]).slice(1);
    const wording =
      typeof part !== "string" && part.kind === "param" && !part.codec.values && part.codec.type !== "regex";
    return `segment ${skipped + at + 1} is ${JSON.stringify(text)}, not ${wording ? part.codec.expected : expected}`;
  }
  return segments.length > parts.length && !restOf(parts)
    ? "the path is too long"
    : "the path does not match";
};

const missOf = <At>({ pattern, context }: Placement<At>, request: Assignment): string => {
  if (pattern.kind !== "route") return "the pattern does not match";
  const skipped = context.prefix.length;
  const { method, path } = pattern;
  if (
    truthOf(
      lowerPattern(path, skipped, () => {}),
      request,
    ) === false
  ) {
    return path.kind === "path"
      ? whyNot(path.parts, (request.get(PATH) ?? []).slice(skipped), skipped)
      : "the path does not match";
  }
  const given = request.get(METHOD)?.[0];
  return method.kind === "methods"
    ? `the method is ${given}, not ${showMethods(method.names)}`
    : `the method ${given} does not match`;
};

/** What decides whether a pattern that is known only in part takes a request. */
const provisoOf = <At>({ pattern, case: { implicit } }: Placement<At>): string => {
  if (pattern.kind === "route" && pattern.path.kind === "text") return pattern.path.proviso;
  return implicit ? "a case that is out of sight matches" : "the part that cannot be read matches";
};

/** The cases that a request meets, in order, up to the one that answers it. */
export const trace = <At>(root: Routes<At>, request: Assignment): Step<At>[] => {
  const steps: Step<At>[] = [];

  /** Gives whether the request was answered, by anything but `unmatched`. */
  const visit = (routes: Routes<At>, context: MountContext<At>): boolean => {
    if (routes.kind === "merge") return routes.members.some((member) => visit(member, context));
    for (const entry of entriesOf(routes)) {
      const placement = placementOf(entry, routes, context);
      const note = (outcome: Step<At>["outcome"], reason: string): void =>
        void steps.push({ placement, outcome, reason });
      const { handler } = entry.case;
      const matches = truthOf(placement.own, request);
      const passes = truthOf(placement.outcome.passes, request);
      if (matches === false) note("missed", missOf(placement, request));
      else if (matches && truthOf(placement.outcome.stops, request)) {
        note("refuses", "its guard refuses the request, and no other case is tried");
        return true;
      } else if (passes === false) note("missed", "its guard refuses the request");
      else {
        const sure = matches && passes;
        const taken =
          handler.kind === "routes" ? (handler.consumes ? prefixOf(entry.pattern) : []) : undefined;
        const condition = matches ? "its guard passes" : provisoOf(placement);
        let answered = handler.kind !== "unmatched";
        if (!sure) note("depends", `it takes the request if ${condition}`);
        else if (taken) note("enters", "it hands the request to other routes");
        else
          note(
            answered ? "wins" : "unmatched",
            answered ? "its handler answers" : "it answers with the best reason for the miss",
          );
        if (handler.kind === "routes" && taken)
          answered = visit(handler.routes, contextInside(placement, taken));
        if (sure) return answered;
        if (matches && truthOf(placement.takes, request)) return true;
      }
    }
    return routes.throwsAt !== undefined;
  };
  visit(root, ROOT);
  return steps;
};

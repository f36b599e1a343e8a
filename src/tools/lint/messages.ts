import type { Finding } from "../analysis/reachability/finding.js";
import type { Example } from "../analysis/requests/example.js";
import { keyOf } from "../analysis/requests/formula.js";
import { EVERYTHING, involves } from "../analysis/table/model.js";
import type { Placement } from "../analysis/table/placement.js";
import { showPlacement } from "../analysis/table/show.js";
import type { Place } from "../tables/place.js";
import type { Application } from "./application.js";
import type { Rule } from "./diagnostic.js";

/** A finding in words. */
export interface Worded {
  readonly rule: Rule;
  readonly at: Place;
  readonly message: string;
  readonly related: readonly Place[];
  readonly example?: Example | undefined;
}

type Unreachable = Extract<Finding<Place>, { kind: "unreachable" }>;

const MOST_NAMED = 3;

export const showExample = ({ method, path, headers = {} }: Example): string => {
  const listed = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return `${method} ${path}${listed.length > 0 ? ` (${listed.join("; ")})` : ""}`;
};

const titleOf = (placement: Placement<Place>): string => {
  const { at, implicit } = placement.case;
  if (implicit) return `.${at.module.text.slice(at.node.start, at.node.end)}()`;
  if (at.name !== undefined) return `${JSON.stringify(at.name)} (${showPlacement(placement)})`;
  return showPlacement(placement);
};

const whereIs = (app: Application, { case: { at } }: Placement<Place>, from: Place): string => {
  const { file, line } = app.locationOf(at);
  return at.module === from.module ? `line ${line}` : `${file}:${line}`;
};

const adviceFor = ({ placements, covers }: Unreachable, by: readonly Placement<Place>[]): string => {
  const [placement] = placements;
  const that = by.length > 1 ? "those cases" : "that case";
  if (by.some((other) => other.case.handler.kind === "routes"))
    return "Move it into the mounted routes or above them, or remove it";
  if (
    by.some(
      (other) => other.case.implicit || (other.table !== placement?.table && other.pattern === EVERYTHING),
    )
  ) {
    return "End the earlier routes with .with(P._, unmatched), so that merge() goes on";
  }
  if (by.some((other) => involves(other.case.guard, "required"))) {
    return `A required guard lets no request go on: move this case above ${that}, drop .required(), or remove this case`;
  }
  if (placement?.table.order === "specific") return "Make it more specific, or remove it";
  // Moving a repeat up would only hide its twin.
  if (new Set([...placements, ...by].map(({ takes }) => keyOf(takes))).size === 1) {
    return "Change its pattern, or remove one of the two";
  }
  const local = covers.length === 1 && by.every((other) => other.table === placement?.table);
  return local
    ? `Move it above ${that}, change its pattern, or remove it`
    : `Narrow ${that}, or remove this one`;
};

const unreachable = (app: Application, finding: Unreachable): Worded => {
  const { placements, covers, mounts } = finding;
  const placement = placements[0] as Placement<Place>;
  const { at, patterns } = placement.case;
  const [cover] = covers;
  const related = [...covers.flatMap((each) => each?.by ?? []), ...mounts].map((other) => other.case.at);
  const title = placements.map(titleOf).join(" or ");
  const part = placements.length < patterns.length;
  const subject = part ? `Pattern ${placement.alternative + 1} of this case, ${title},` : title;
  const elsewhere = covers.length > 1 ? " It is unreachable wherever else it is mounted, too." : "";
  const worded = (message: string): Worded => ({
    rule: "unreachable-case",
    at,
    message,
    related,
    example: cover?.example,
  });
  if (!cover) {
    const where = whereIs(app, mounts[0] ?? placement, at);
    return worded(
      `${subject} is unreachable: the mount at ${where} lets in no request that it takes.${elsewhere} Widen that mount, or remove this ${part ? "pattern" : "case"}`,
    );
  }
  const { by, example, winner } = cover;
  const named = by.slice(0, MOST_NAMED).map((other) => `${titleOf(other)} at ${whereIs(app, other, at)}`);
  if (by.length > MOST_NAMED) named.push(`${by.length - MOST_NAMED} more`);
  const takers =
    by.length > 1
      ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)} together take`
      : `${named[0]} takes`;
  const fate = winner
    ? `goes to ${whereIs(app, winner, at)}`
    : "is taken earlier whenever this case would accept it";
  const shown = example ? ` For example, ${showExample(example)} ${fate}.` : "";
  const advice = part ? "Remove that pattern, or give it an earlier case of its own" : adviceFor(finding, by);
  return worded(
    `${subject} is unreachable: ${takers} every request that it would.${shown}${elsewhere} ${advice}`,
  );
};

export const wordsFor = (app: Application, finding: Finding<Place>): Worded => {
  if (finding.kind === "unreachable") return unreachable(app, finding);
  if (finding.kind === "non-exhaustive") {
    const { at, example, sure } = finding;
    const message = `No case takes ${showExample(example)}${sure ? "" : " if a guard or a custom param refuses it"}, so this throws. End with .with(P._, unmatched)`;
    return { rule: "non-exhaustive", at, message, related: [], example };
  }
  const { placement } = finding;
  const { at, flaw = "" } = placement.case;
  const alone = (rule: Rule, message: string): Worded => ({ rule, at, message, related: [] });
  switch (finding.kind) {
    case "flawed":
      return alone("invalid-pattern", flaw);
    case "empty":
      return alone(
        "invalid-pattern",
        `No request can match ${titleOf(placement)}. Correct the pattern, or remove it`,
      );
    case "contradictory":
      return alone(
        "invalid-pattern",
        `No request can pass the guard of ${titleOf(placement)}. Look for filters that contradict each other, or join them with .or()`,
      );
    case "unanalyzed": {
      const advice = placement.case.unread ? "Build it from constants" : "Simplify the expression";
      return alone(
        "unanalyzed-case",
        `${finding.reason}, so this case is not fully checked. ${advice}, or disable this rule for the line`,
      );
    }
  }
  const { other, example } = finding;
  const [that, request] = [`${titleOf(other)} at ${whereIs(app, other, at)}`, showExample(example)];
  const paired = (rule: Rule, message: string): Worded => ({
    rule,
    at,
    message,
    related: [other.case.at],
    example,
  });
  if (finding.kind === "tie") {
    return paired(
      "invalid-pattern",
      `${titleOf(placement)} and ${that} are equally specific, and both match ${request}. Make one more specific, or remove it`,
    );
  }
  if (finding.kind === "shadowed") {
    const when = finding.cause === "guard" ? `the guard of ${that} fails` : `${that} passes the request on`;
    return paired(
      "shadowed-case",
      `${titleOf(placement)} is reached only when ${when}: ${request} goes there first. Move it above that case`,
    );
  }
  if (finding.kind === "overlap") {
    return paired(
      "overlap",
      `${titleOf(placement)} overlaps ${that}: both match ${request}, and that case is tried first. Check that this is meant, or narrow one of them`,
    );
  }
  return paired(
    "guard-falls-through",
    `The guard of ${titleOf(placement)} refuses ${request}, which is then served by ${that}. To answer 401 instead, add .required() to the auth filter`,
  );
};

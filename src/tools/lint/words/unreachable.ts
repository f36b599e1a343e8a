import type { Finding } from "../../analysis/reachability/finding.js";
import { keyOf } from "../../analysis/requests/formula.js";
import { involves } from "../../analysis/table/guard.js";
import { EVERYTHING } from "../../analysis/table/model.js";
import type { Placement } from "../../analysis/table/placement.js";
import { type Naming, showExample, type Worded } from "./wording.js";

type Unreachable<At> = Extract<Finding<At>, { kind: "unreachable" }>;

const MOST_NAMED = 3;

const adviceFor = <At>({ placements, covers }: Unreachable<At>, by: readonly Placement<At>[]): string => {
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

/** Says which cases hide a case, with a request that shows it, and what to do. */
export const unreachable = <At>(naming: Naming<At>, finding: Unreachable<At>): Worded<At> => {
  const { placements, covers, mounts } = finding;
  const placement = placements[0] as Placement<At>;
  const { at, patterns } = placement.case;
  const [cover] = covers;
  const related = [...covers.flatMap((each) => each?.by ?? []), ...mounts].map((other) => other.case.at);
  const title = placements.map(naming.title).join(" or ");
  const part = placements.length < patterns.length;
  const subject = part ? `Pattern ${placement.alternative + 1} of this case, ${title},` : title;
  const elsewhere = covers.length > 1 ? " It is unreachable wherever else it is mounted, too." : "";
  const worded = (message: string): Worded<At> => ({
    rule: "unreachable-case",
    at,
    message,
    related,
    example: cover?.example,
  });
  if (!cover) {
    const where = naming.where(mounts[0] ?? placement, at);
    return worded(
      `${subject} is unreachable: the mount at ${where} lets in no request that it takes.${elsewhere} Widen that mount, or remove this ${part ? "pattern" : "case"}`,
    );
  }
  const { by, example, winner } = cover;
  const named = by
    .slice(0, MOST_NAMED)
    .map((other) => `${naming.title(other)} at ${naming.where(other, at)}`);
  if (by.length > MOST_NAMED) named.push(`${by.length - MOST_NAMED} more`);
  const takers =
    by.length > 1
      ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)} together take`
      : `${named[0]} takes`;
  const fate = winner
    ? `goes to ${naming.where(winner, at)}`
    : "is taken earlier whenever this case would accept it";
  const shown = example ? ` For example, ${showExample(example)} ${fate}.` : "";
  const advice = part ? "Remove that pattern, or give it an earlier case of its own" : adviceFor(finding, by);
  return worded(
    `${subject} is unreachable: ${takers} every request that it would.${shown}${elsewhere} ${advice}`,
  );
};

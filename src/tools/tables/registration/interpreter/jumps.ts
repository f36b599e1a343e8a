import type { Conditions } from "./facts.js";
import type { Jump, Machine } from "./machine.js";

/**
 * Goes on after a statement that began under `outer`, with `mark` jumps pending. If some runs have left it
 * by a jump, what follows is conditional.
 */
export const rejoin = (machine: Machine, outer: Conditions, mark: number): void => {
  machine.when = machine.frame.jumps.length > mark ? [...outer, machine.facts.fresh()] : outer;
};

/** Takes away the jumps since `mark` that end here, and gives whether there were any. */
export const land = (
  { frame }: Machine,
  mark: number,
  kind: Jump["kind"],
  labels: readonly (string | undefined)[],
) => {
  const { length } = frame.jumps;
  if (length === mark) return false;
  frame.jumps = frame.jumps.filter(
    (jump, at) => at < mark || jump.kind !== kind || !labels.includes(jump.label),
  );
  return frame.jumps.length < length;
};

import type { Conditions } from "./interpreter/facts.js";
import type { Machine, Site, Trial } from "./interpreter/machine.js";
import { List, type Value } from "./interpreter/values.js";

/** One call that a program makes on a framework. */
export interface Registration {
  readonly site: Site;
  /** The conditions under which it is made. */
  readonly when: Conditions;
  readonly timeline: Conditions;
  readonly step: number;
  readonly trial: Trial | undefined;
  /** Set where the call may really come before those that were seen earlier. */
  readonly unordered: string;
}

/** Whether the present call may be made by code out of sight, earlier than it is followed here. */
const mayComeEarlier = (
  { site, trial, timeline, entries, computedImports }: Machine,
  { made }: Router,
): boolean => {
  if (made.timeline[0] !== timeline[0]) return trial?.unordered ?? computedImports.size > 0;
  const isSince = ([importer, step]: readonly [unknown, number]): boolean =>
    importer !== site.module && step > made.step;
  return entries.has(site.module) && site.module !== made.site.module && [...computedImports].some(isSince);
};

/** Records the call that the machine is making. */
export const registration = (machine: Machine, router?: Router): Registration => {
  machine.effects++;
  const { site, local: when, trial, timeline, steps: step } = machine;
  const unordered = router && mayComeEarlier(machine, router) ? `start ${timeline[0]}` : "";
  return { site, when, trial, timeline, step, unordered };
};

/** Whether a call that was seen after another is sure to be made after it. */
export const isAfter = (later: Registration, earlier: Registration): boolean =>
  earlier.timeline.every((branch, at) => later.timeline[at] === branch);

export const isCurrent = ({ trial }: Registration): boolean => !trial?.superseded;

/** An app or a router of any framework. */
export class Router {
  readonly made: Registration;
  /** Code out of sight holds it, and may serve it by itself. */
  escaped = false;
  /** Code out of sight could import it. */
  exported = false;

  constructor(machine: Machine) {
    this.made = registration(machine);
  }

  escape(how?: "by name"): void {
    this[how ? "exported" : "escaped"] = true;
  }
}

/** An argument of a call, out of any lists, and the conditions under which it is there. */
export interface Argument {
  readonly value: Value;
  readonly when: Conditions;
}

export const flatArguments = (args: readonly Value[], when: Conditions = [], depth = 0): Argument[] =>
  args.flatMap((value) =>
    value instanceof List && depth < 8
      ? value.items.flatMap((item) => flatArguments([item.value], [...when, ...item.when], depth + 1))
      : { value, when },
  );

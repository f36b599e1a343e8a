import type { ArgumentAt } from "../arguments.js";

// The arguments of a chain have the slots from 0 up. Those below give what its constant arguments read.
/** A list of the values that could change. */
const WATCHED = -1;
/** A list of the names that keep their value once they have it. Output of release 0.1 has this one. */
const ALL_NAMES = -2;
/** Later output has a slot for each such name, from here down, and gives their number. */
const FIRST_NAME = -3;

/** What the constant arguments of a compiled chain read, as it was when they were evaluated. */
export class Reads {
  declare readonly watched: readonly unknown[];
  /**
   * The names that were `undefined`, by their place. One may be so for good, as an unset environment variable is, or
   * only for now: a bundler turns `const` into `var`, which an import cycle shows as undefined and does not throw on.
   */
  declare readonly unset: readonly number[];
  declare readonly listed: boolean;

  constructor(argumentAt: ArgumentAt, names: number | undefined) {
    const values =
      names === undefined
        ? (argumentAt(ALL_NAMES) as unknown[])
        : Array.from({ length: names }, (_, at) => argumentAt(FIRST_NAME - at));
    this.watched = argumentAt(WATCHED) as unknown[];
    this.unset = values.flatMap((value, at) => (value === undefined ? at : []));
    this.listed = names === undefined;
  }

  /** Whether no name has got its value since. */
  isSettled(argumentAt: ArgumentAt): boolean {
    const { unset } = this;
    for (let index = 0; index < unset.length; index++) {
      const at = unset[index] as number;
      if (
        (this.listed ? (argumentAt(ALL_NAMES) as unknown[])[at] : argumentAt(FIRST_NAME - at)) !== undefined
      )
        return false;
    }
    return true;
  }

  isUnchanged(argumentAt: ArgumentAt): boolean {
    const { watched } = this;
    return watched.length === 0 || areSame(argumentAt(WATCHED) as unknown[], watched);
  }
}

const areSame = (now: readonly unknown[], then: readonly unknown[]): boolean =>
  now.length === then.length && now.every((value, at) => Object.is(value, then[at]));

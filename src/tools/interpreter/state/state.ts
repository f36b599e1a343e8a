import type { SourceNode, Value } from "../../evaluation/value.js";
import type { Changes } from "./changes.js";
import { and, type Condition, given, newCondition, not, or, traitsIn, waysIn } from "./condition.js";
import {
  type Alternative,
  alternativesIn,
  alternativesOf,
  INHERITED,
  type Symbolic,
  symbolic,
  Trait,
  traitsOf,
} from "./symbolic.js";

/** When, and under what condition, a variable or an object came to be. */
export interface Birth {
  readonly time: number;
  readonly path: Condition;
}

/** A variable, or a member of an object. */
export interface Cell {
  value: Value;
  readonly birth: Birth;
  /** With `name`, what it is known by from one reading to the next. */
  readonly place: object;
  readonly name: string;
  /** It may change at any time, so its value is unknown for good. */
  volatile?: boolean;
  /** What it may hold since it has been volatile. Once it is read, these are out of sight, and this is unset. */
  held?: Value[] | undefined;
  /** Whether code that leads to routes has read it. */
  matters?: boolean;
  /** The async code that has used it after an `await`, and whether to write. */
  tasks?: Map<Task, boolean>;
  /** Deferred code has read it: code that made it (`inside`), or code that may run after any write (`outside`). */
  read?: "inside" | "outside" | undefined;
}

/** The rest of an async function after its first `await`, which runs at some time before it is awaited. */
export interface Task {
  /** The condition under which it is left to run. */
  readonly started: Condition;
  readonly resumed: Condition;
}

/** Told of a value that the program still has, though it is no longer known where. */
type Lose = (value: Value, site: SourceNode) => void;

/** A choice that is more involved than this becomes a plain unknown. */
const MOST_ALTERNATIVES = 32;
const MOST_WAYS = 5000;
const MOST_OTHER_WAYS = 100;

const isSame = (a: Value, b: Value): boolean =>
  a === b ||
  (a.kind === "primitive" && b.kind === "primitive" && a.value !== undefined && a.value === b.value);

/**
 * The program's memory. Both sides of an undecided branch run on it, one after the other: a write holds under
 * the condition of the `path` that leads to it, and a read takes what agrees with the path.
 */
export class State {
  readonly changes: Changes;
  /** The condition under which the present code runs; `false` after a `return` or a `throw`. */
  path: Condition = true;
  time = 1;
  /** When the deferred code began that is running: a handler or a callback, which may run at any time. Else 0. */
  deferredSince = 0;
  /** When the loop began that is running an unknown number of times. Else 0. */
  repeatedSince = 0;
  /** The task that is running, while the program starts. */
  task: Task | undefined;
  /** Whether the running code was started from a module that leads to routes. */
  forRoutes = false;
  /** Counts the known values that such loops have made unknown. */
  widened = 0;
  /** Counts the steps so far that may throw. */
  risks = 0;
  readonly #lose: Lose;
  readonly #widenedIn = new WeakMap<Value, number>();

  constructor(changes: Changes, lose: Lose) {
    this.changes = changes;
    this.#lose = lose;
  }

  birth(): Birth {
    return { time: this.time, path: this.path };
  }

  /** The traits of whatever unknown code gives now. */
  get traits(): number {
    return this.deferredSince > 0 ? Trait.varies : 0;
  }

  /** A condition of its own. */
  unknownCondition(site: SourceNode): Condition {
    return newCondition(site, this.traits);
  }

  read(cell: Cell, site: SourceNode): Value {
    if (this.forRoutes) cell.matters = true;
    if (this.task && this.deferredSince === 0) this.#share(cell, false);
    if (this.changes.races && this.changes.has(cell.place, `!${cell.name}`)) this.#release(cell);
    if (this.deferredSince > 0) {
      if (this.changes.has(cell.place, cell.name)) this.#release(cell);
      else if (cell.birth.time < this.deferredSince) cell.read = "outside";
      else cell.read ??= "inside";
    }
    if (!cell.volatile) return this.narrow(cell.value);
    const { held = [] } = cell;
    cell.held = undefined;
    for (const value of held) this.#lose(value, site);
    return symbolic(site, this.traits);
  }

  /** `whole` is for a value that already says under which conditions its parts hold. */
  write(cell: Cell, value: Value, site: SourceNode, whole = false): void {
    if (this.path === false) return;
    if (this.deferredSince === 0 && (this.task || cell.tasks)) this.#share(cell, true);
    const deferred = cell.birth.time < this.deferredSince;
    if (deferred || cell.read === "outside")
      this.changes.add(cell.place, cell.name, cell.read !== undefined, cell.matters);
    if (deferred || cell.volatile) {
      this.#release(cell);
      if (!cell.held?.push(value)) this.#lose(value, site);
    } else if (whole) cell.value = value;
    else if (cell.birth.time < this.repeatedSince) this.#widen(cell, value, site);
    else {
      const when = given(this.path, cell.birth.path);
      const old = { when: not(when), value: cell.value };
      cell.value = when === true ? value : this.choose([{ when, value }, old], site);
    }
  }

  #release(cell: Cell): void {
    if (cell.volatile) return;
    cell.volatile = true;
    cell.held = [cell.value];
  }

  /** Where a write and another use are in tasks whose order is unknown, so is the value. */
  #share(cell: Cell, writes: boolean): void {
    for (const [{ started, resumed }, wrote] of cell.tasks ?? []) {
      const isPending =
        (writes || (wrote && this.task)) && and(and(this.path, started), not(resumed)) !== false;
      if (isPending) this.changes.addRace(cell.place, cell.name, cell.matters || this.forRoutes);
    }
    if (this.task)
      cell.tasks = (cell.tasks ?? new Map()).set(this.task, writes || cell.tasks?.get(this.task));
  }

  #widen(cell: Cell, value: Value, site: SourceNode): void {
    const old = cell.value;
    if (isSame(old, value)) return;
    if ((this.#widenedIn.get(old) ?? 0) < this.repeatedSince) this.widened++;
    cell.value = this.#merged([old, value], site);
    this.#widenedIn.set(cell.value, this.time);
  }

  /** An unknown that stands for any of these. */
  #merged(values: readonly Value[], site: SourceNode): Value {
    let traits = this.traits;
    for (const each of values) {
      for (const { value } of alternativesOf(each)) {
        traits |= value.kind === "call" ? Trait.miss : traitsOf(value) & (INHERITED | Trait.miss);
      }
      this.#lose(each, site);
    }
    return symbolic(site, traits);
  }

  /** A value without the alternatives that the path rules out. */
  narrow(value: Value): Value {
    const all = alternativesIn(value);
    return !all || this.path === true ? value : this.#among(all, value);
  }

  #among(all: readonly Alternative[], value: Value): Value {
    const left = all.filter(({ when }) => and(when, this.path) !== false);
    return left.length === all.length || left.length === 0 ? value : this.choose(left, value as Symbolic);
  }

  /** The value that is each of these under its condition. There must be at least one. */
  choose(values: readonly Alternative[], site: SourceNode): Value {
    if (values.length === 1) return (values[0] as Alternative).value;
    const flat: Alternative[] = [];
    for (const outer of values) {
      for (const { when: inner, value } of alternativesOf(outer.value)) {
        const when = and(outer.when, inner);
        if (when === false) continue;
        const at = flat.findIndex((other) => isSame(other.value, value));
        if (at < 0) flat.push({ when, value });
        else flat[at] = { when: or((flat[at] as Alternative).when, when), value };
      }
    }
    if (flat.length <= 1) return (flat[0] ?? (values[0] as Alternative)).value;
    if (flat.length > MOST_ALTERNATIVES)
      return this.#merged(
        flat.map(({ value }) => value),
        site,
      );
    const any = flat.reduce<Condition>((sum, { when }) => or(sum, when), false);
    const alternatives = flat.map(({ when, value }) => ({ when: given(when, any), value }));
    if (alternatives.some(({ when }) => waysIn(when) > (this.forRoutes ? MOST_WAYS : MOST_OTHER_WAYS)))
      return this.#merged(
        flat.map(({ value }) => value),
        site,
      );
    const traits = alternatives.reduce((sum, { when, value }) => sum | traitsIn(when) | traitsOf(value), 0);
    const choice: Symbolic = { ...symbolic(site, traits & INHERITED), alternatives };
    return choice;
  }

  /** Runs `use` on each value that this one may be, under its condition. */
  each(value: Value, site: SourceNode, use: (value: Value) => Value): Value {
    const alternatives = alternativesIn(value);
    if (!alternatives) return use(value);
    const entry = this.path;
    const results: Alternative[] = [];
    for (const alternative of alternatives) {
      this.path = and(entry, alternative.when);
      if (this.path === false) continue;
      const result = use(alternative.value);
      if ((this.path as Condition) !== false) results.push({ when: this.path, value: result });
    }
    return this.rejoin(results, site);
  }

  /** Runs the side, or both sides, that a condition allows. */
  branch(condition: Condition, site: SourceNode, yes: () => Value, no: () => Value): Value {
    const entry = this.path;
    const [ifYes, ifNo] = [and(entry, condition), and(entry, not(condition))];
    if (ifNo === false) return yes();
    if (ifYes === false) return no();
    const results: Alternative[] = [];
    for (const [path, run] of [[ifYes, yes] as const, [ifNo, no] as const]) {
      this.path = path;
      const value = run();
      if ((this.path as Condition) !== false) results.push({ when: this.path, value });
    }
    return this.rejoin(results, site);
  }

  /** Goes on from where these ways end, with the value of whichever was taken. */
  rejoin(ends: readonly Alternative[], site: SourceNode): Value {
    this.path = ends.reduce<Condition>((sum, { when }) => or(sum, when), false);
    return ends.length > 0 ? this.choose(ends, site) : symbolic(site);
  }

  /** Runs the body of a loop that turns any number of times, until it makes nothing more unknown. */
  repeat(site: SourceNode, turn: () => void): void {
    const outer = this.repeatedSince;
    const entry = this.path;
    this.repeatedSince = ++this.time;
    for (let before = -1, turns = 0; before !== this.widened && turns < 4; turns++) {
      before = this.widened;
      this.path = and(entry, this.unknownCondition(site));
      turn();
    }
    this.repeatedSince = outer;
    this.path = entry;
  }
}

/** The number of a fact that only running the program would tell; negative where it is false. */
export type Condition = number;

/** Conditions that all hold. */
export type Conditions = readonly Condition[];

export const without = (all: Conditions, given: Conditions): Conditions =>
  all === given ? [] : all.filter((condition) => !given.includes(condition));

export const contradict = (some: Conditions, others: Conditions): boolean =>
  some.some((condition) => others.includes(-condition));

/** One more fact stands for all the further places where a module is imported. */
const MOST_CAUSES = 16;

/** Numbers the facts of one program. That a module is loaded is a fact too, with each import as a cause. */
export class Facts {
  #made = 0;
  readonly #causes = new Map<Condition, Conditions[]>();
  readonly #lists = new WeakMap<Conditions, Conditions>();
  readonly #reduced = new Map<Condition, Conditions | undefined>();

  fresh(): Condition {
    return ++this.#made;
  }

  isLoad(condition: Condition): boolean {
    return this.#causes.has(condition);
  }

  /** Notes that a module is loaded wherever `cause` holds. */
  imply(load: Condition, cause: Conditions): void {
    const causes = this.#causes.get(load) ?? [];
    if (causes.length < MOST_CAUSES) {
      if (!causes.some((known) => without(known, cause).length === 0)) causes.push(cause);
    } else causes[MOST_CAUSES] ??= [this.fresh()];
    this.#causes.set(load, causes);
  }

  follows(condition: Condition, given: Conditions, tried?: Set<Condition>): boolean {
    if (given.includes(condition)) return true;
    const causes = this.#causes.get(condition);
    if (!causes || tried?.has(condition)) return false;
    const path = (tried ?? new Set<Condition>()).add(condition);
    return causes.some((cause) => cause.every((each) => this.follows(each, given, path)));
  }

  /** The same conditions, with each load replaced by its cause where one will do. Ask after the run. */
  reduce(conditions: Conditions): Conditions {
    const reduced = this.#lists.get(conditions) ?? [
      ...new Set(conditions.flatMap((each) => this.#reduce(each) ?? each)),
    ];
    this.#lists.set(conditions, reduced);
    return reduced;
  }

  /** `undefined` inside a circle of imports, which causes nothing new. */
  #reduce(load: Condition): Conditions | undefined {
    const causes = this.#causes.get(load);
    if (!causes) return [load];
    if (this.#reduced.has(load)) return this.#reduced.get(load);
    this.#reduced.set(load, undefined);
    const reduced = causes
      .map((cause) => cause.map((condition) => this.#reduce(condition)))
      .filter((cause) => !cause.includes(undefined))
      .map((cause) => cause.flat() as Conditions)
      .sort((a, b) => a.length - b.length);
    const [least] = reduced;
    const suffices = least && reduced.every((cause) => without(least, cause).length === 0);
    this.#reduced.set(load, suffices ? least : [load]);
    return this.#reduced.get(load);
  }
}

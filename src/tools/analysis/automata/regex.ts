import { Budget } from "./budget.js";
import { type Dfa, determinize, type Range, rangeWith } from "./dfa.js";
import { graphOf, HERE, type Step } from "./regex-graph.js";

/**
 * What the rest of the text must satisfy: all the conditions of any one clause. A condition is numbered,
 * and is a step to match or a `Demand` that must fail. Look-arounds are thus plain conjunction, which
 * refa's own automata cannot express.
 */
type Demand = readonly (readonly number[])[];
type Condition = Step | { readonly kind: "not"; readonly demand: Demand };

const NEVER: Demand = [];
const ALWAYS: Demand = [[]];
const STEPS = 600_000;

const keyOf = (demand: Demand): string => demand.map((clause) => `(${clause})`).join("");

class Demands {
  readonly #conditions: Condition[] = [];
  readonly #numbers = new Map<Step | string, number>();
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  #only(key: Step | string, condition: Condition): Demand {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#conditions.push(condition) - 1);
    return [[this.#numbers.get(key) as number]];
  }

  #condition(number: number): Condition {
    return this.#conditions[number] as Condition;
  }

  any(demands: readonly Demand[]): Demand {
    const clauses = new Map(demands.flat().map((clause) => [String(clause), clause]));
    this.#budget.spend(clauses.size);
    return clauses.has("") ? ALWAYS : [...clauses.keys()].sort().map((key) => clauses.get(key) as number[]);
  }

  #both(left: Demand, right: Demand): Demand {
    if (left === ALWAYS) return right;
    this.#budget.spend(left.length * right.length);
    return this.any(left.map((a) => right.map((b) => [...new Set([...a, ...b])].sort((x, y) => x - y))));
  }

  #not(demand: Demand): Demand {
    if (demand.length === 0) return ALWAYS;
    return demand[0]?.length === 0 ? NEVER : this.#only(keyOf(demand), { kind: "not", demand });
  }

  /** What matching from `start` demands. `behind` tells when each look-behind holds at this place. */
  from(start: Step, behind: readonly Demand[], entered: readonly Step[] = []): Demand {
    const found: Demand[] = [];
    const reached = new Set([start]);
    for (const step of reached) {
      this.#budget.spend(1 + entered.length);
      if (step.kind === "choice") for (const option of step.options) reached.add(option);
      else if (step.kind === "anything") return ALWAYS;
      else if (step.kind !== "ahead" && step.kind !== "behind") found.push(this.#only(step, step));
      else if (!entered.includes(step)) {
        const body = step.kind === "ahead" ? this.from(step.body, behind) : (behind[step.index] as Demand);
        const holds = step.negate ? this.#not(body) : body;
        if (holds.length > 0) found.push(this.#both(holds, this.from(step.next, behind, [...entered, step])));
      }
    }
    return this.any(found);
  }

  /** What is still demanded after reading `unit`. */
  after(demand: Demand, unit: number, behind: readonly Demand[]): Demand {
    const remains = (number: number): Demand => {
      const condition = this.#condition(number);
      if (condition.kind === "not") return this.#not(this.after(condition.demand, unit, behind));
      return condition.kind === "unit" && rangeWith(condition.ranges, unit)
        ? this.from(condition.next, behind)
        : NEVER;
    };
    const all = (sum: Demand, number: number): Demand =>
      sum.length ? this.#both(sum, remains(number)) : sum;
    return this.any(demand.map((clause) => clause.reduce(all, ALWAYS)));
  }

  /** When a look-behind whose body has got this far holds. */
  arrived(demand: Demand): Demand {
    const here = this.#numbers.get(HERE) ?? -1;
    const ended = demand.filter((clause) => clause.includes(here));
    return this.any([ended.map((clause) => clause.filter((number) => number !== here))]);
  }

  metAtEnd(demand: Demand): boolean {
    return demand.some((clause) =>
      clause.every((number) => {
        const condition = this.#condition(number);
        return condition.kind === "not" ? !this.metAtEnd(condition.demand) : condition.kind === "end";
      }),
    );
  }

  ranges(demand: Demand): (readonly Range[])[] {
    return [...new Set(demand.flat())].flatMap((number) => {
      const condition = this.#condition(number);
      if (condition.kind === "not") return this.ranges(condition.demand);
      return condition.kind === "unit" ? [condition.ranges] : [];
    });
  }
}

/**
 * The automaton for the texts that `shape` matches whole.
 * @throws Undecidable for a back-reference, or where the automaton would be too large.
 */
export const dfaOfRegex = (shape: RegExp): Dfa => {
  const budget = new Budget(STEPS);
  const { start, behinds } = graphOf(shape, budget);
  const demands = new Demands(budget);

  // A state is a demand for each look-behind, whose body may start at any place, then the expression's.
  const advance = (carry: (index: number, behind: readonly Demand[]) => Demand): Demand[] => {
    const behind: Demand[] = [];
    const tracked = behinds.map((body, index) => {
      const demand = demands.any([carry(index, behind), demands.from(body, behind)]);
      behind.push(demands.arrived(demand));
      return demand;
    });
    return [...tracked, carry(behinds.length, behind)];
  };

  return determinize<Demand[]>(
    {
      start: advance((index, behind) => (index < behinds.length ? NEVER : demands.from(start, behind))),
      key: (state) => state.map(keyOf).join("|"),
      accepts: (state) => demands.metAtEnd(state.at(-1) as Demand),
      ranges: (state) => state.flatMap((demand) => demands.ranges(demand)),
      next(state, unit) {
        const next = advance((index, behind) => demands.after(state[index] as Demand, unit, behind));
        return next.at(-1)?.length ? next : undefined;
      },
    },
    budget,
  );
};

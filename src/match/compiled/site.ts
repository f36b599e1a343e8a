import { P } from "ts-pattern";
import { type Action, caseOf, type Guard, type Handler, takingRequest } from "../case.js";
import { Table } from "../table.js";
import { entryOf } from "../tree/entry.js";

/**
 * Evaluates one argument of a compiled chain, by its number in the order of writing. -1 gives the values that
 * the patterns read and that could change; -2 gives those that cannot, once they are initialized.
 */
export type Pick = (slot: number) => unknown;

/** One call of a chain, such as `.with(a, b)`. */
export interface Link {
  readonly name: string;
  /** A letter for each argument: `c` constant, `v` variable, `?` variable and either a guard or a pattern. */
  readonly kinds: string;
  /** The slot of the first. */
  readonly first: number;
}

export const argumentsOf = ({ kinds, first }: Link, pick: Pick): unknown[] =>
  Array.from(kinds, (_, at) => pick(first + at));

/** Takes the place of a guard or a handler that only a request may evaluate. */
const STAND_IN = (): void => {};

/** One compiled expression. Its tree is built by the first request that finds its constants initialized. */
export class Site {
  /** The links that add a case, and last the one that closes the chain. */
  declare readonly links: readonly Link[];
  declare table: Table | undefined;
  /** Set once it is clear that no tree can stand for this chain. */
  declare unfit: boolean;
  /** What the patterns read that could change, as it was when the tree was built. */
  declare watched: readonly unknown[];
  /** For each case, where its guard (-1 for none) and its handler are picked from. */
  declare slots: readonly (readonly [guard: number, handler: number])[];

  /** `layout` lists the links, as in "with:cc with:cvv exhaustive:". */
  constructor(layout: string) {
    let first = 0;
    this.links = layout.split(" ").map((written) => {
      const [name, kinds] = written.split(":") as [string, string];
      first += kinds.length;
      return { name, kinds, first: first - kinds.length };
    });
    this.table = undefined;
    this.unfit = false;
    this.watched = [];
    this.slots = [];
  }

  /** Whether the tree stands for the patterns as they would be built now. */
  holds(pick: Pick): boolean {
    const { watched } = this;
    if (watched.length === 0) return true;
    const now = pick(-1) as readonly unknown[];
    return now.length === watched.length && now.every((value, at) => value === watched[at]);
  }

  /** Builds the tree if it can. The `Pick` that it gives does not evaluate again what the build evaluated. */
  build(pick: Pick): Pick {
    const seen = new Map<number, unknown>();
    const once: Pick = (slot) => {
      if (!seen.has(slot)) seen.set(slot, pick(slot));
      return seen.get(slot);
    };
    try {
      // A bundler turns `const` into `var`, which an import cycle shows as undefined and does not throw on.
      if (!(pick(-2) as unknown[]).includes(undefined)) this.index(once);
    } catch (error) {
      // The chain then runs as written, and throws wherever it would have.
      this.unfit = !(error instanceof ReferenceError);
    }
    return once;
  }

  index(pick: Pick): void {
    const links = this.links.filter(({ name, kinds }) => kinds !== "" || name === "with");
    const cases = links.map(({ name, kinds, first }) => {
      const known = Array.from(kinds, (kind, at) => (kind === "v" ? STAND_IN : pick(first + at)));
      const written = caseOf(name === "with" ? known : [P._, ...known]);
      if (kinds.includes("?") && !written.guard) throw new TypeError("A pattern is not constant");
      return written;
    });
    const entries = cases.flatMap(({ patterns }, index) =>
      patterns.map((pattern) => entryOf(pattern, index)),
    );
    this.slots = links.map(({ kinds, first }, index) => {
      const handler = first + kinds.length - 1;
      return [cases[index]?.guard ? handler - 1 : -1, handler];
    });
    const actions = links.map(({ kinds }, index) =>
      /^c+$/.test(kinds) ? this.action(index, pick) : undefined,
    );
    this.watched = pick(-1) as unknown[];
    this.table = new Table(entries, actions);
  }

  /** Evaluates the guard and the handler of one case. */
  action(index: number, pick: Pick): Action {
    const slots = this.slots[index] as readonly [number, number];
    const guard = slots[0] < 0 ? undefined : (pick(slots[0]) as Guard);
    const handler = pick(slots[1]);
    // Throws as the chain would have. A guard that is missing must not leave its case open.
    if (typeof handler !== "function" || (slots[0] >= 0 && typeof guard !== "function")) {
      caseOf([P._, undefined, handler]);
    }
    const bare = (this.links[index] as Link).name !== "with";
    return { guard, handler: (bare ? takingRequest(handler, guard) : handler) as Handler };
  }

  /** Runs the chain as it was written. */
  replay(chain: unknown, pick: Pick): unknown {
    return this.links.reduce((receiver, link) => call(receiver, link.name, argumentsOf(link, pick)), chain);
  }
}

export const call = (receiver: unknown, name: string, args: readonly unknown[]): unknown =>
  (receiver as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args);

import { P } from "ts-pattern";
import { caseOf, type Pick, remembering } from "../case.js";
import { Table } from "../table.js";
import { type Entry, entryOf } from "../tree/entry.js";
import { Slots } from "./slots.js";

// The arguments of a chain have the slots from 0 up, in the order of writing. These two give lists of what
// its constant arguments read: the values that could change, and those that cannot once they are initialized.
const WATCHED = -1;
const SETTLED = -2;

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
export class CompiledMatch {
  /** The links that add a case, and last the one that closes the chain. */
  declare readonly links: readonly Link[];
  declare table: Table | undefined;
  /** Set once it is clear that no tree can stand for this chain. */
  declare unfit: boolean;
  /** What the patterns read that could change, as it was when the tree was built. */
  declare watched: readonly unknown[];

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
  }

  /** Whether the tree stands for the patterns as they would be built now. */
  holds(pick: Pick): boolean {
    const { watched } = this;
    if (watched.length === 0) return true;
    const now = pick(WATCHED) as readonly unknown[];
    return now.length === watched.length && now.every((value, at) => value === watched[at]);
  }

  /** Builds the tree if it can. The `Pick` that it gives does not evaluate again what the build evaluated. */
  build(pick: Pick): Pick {
    const once = remembering(pick);
    try {
      // A bundler turns `const` into `var`, which an import cycle shows as undefined and does not throw on.
      if (!(pick(SETTLED) as unknown[]).includes(undefined)) this.index(once);
    } catch (error) {
      // The chain then runs as written, and throws wherever it would have.
      this.unfit = !(error instanceof ReferenceError);
    }
    return once;
  }

  index(pick: Pick): void {
    const links = this.links.filter(({ name, kinds }) => kinds !== "" || name === "with");
    const entries: Entry[] = [];
    const actions = links.map((link, index) => {
      const { name, kinds, first } = link;
      const known = Array.from(kinds, (kind, at) => (kind === "v" ? STAND_IN : pick(first + at)));
      const { patterns, guard } = caseOf(name === "with" ? known : [P._, ...known]);
      if (kinds.includes("?") && !guard) throw new TypeError("A pattern is not constant");
      for (const pattern of patterns) entries.push(entryOf(pattern, index));
      const slots = new Slots(first + kinds.length - 1, guard !== undefined, name !== "with", patterns);
      return /^c+$/.test(kinds) ? slots.evaluate(pick) : slots;
    });
    this.watched = pick(WATCHED) as unknown[];
    this.table = new Table(entries, actions);
  }

  /** Runs the chain as it was written. */
  replay(chain: unknown, pick: Pick): unknown {
    return this.links.reduce((receiver, link) => call(receiver, link.name, argumentsOf(link, pick)), chain);
  }
}

export const call = (receiver: unknown, name: string, args: readonly unknown[]): unknown =>
  (receiver as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args);

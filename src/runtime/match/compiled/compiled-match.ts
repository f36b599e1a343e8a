import { P } from "ts-pattern";
import { type ArgumentAt, remembering } from "../arguments.js";
import { caseOf } from "../case.js";
import { Table } from "../table.js";
import { type Entry, entryOf } from "../tree/entry.js";
import { DeferredAction } from "./deferred-action.js";
import { Reads } from "./reads.js";

/** One call of a chain, such as `.with(a, b)`. */
export interface Link {
  readonly name: string;
  /** A letter for each argument: `c` constant, `v` variable, `?` variable and either a guard or a pattern. */
  readonly kinds: string;
  /** The slot of the first. */
  readonly first: number;
}

export const argumentsOf = ({ kinds, first }: Link, argumentAt: ArgumentAt): unknown[] =>
  Array.from(kinds, (_, at) => argumentAt(first + at));

/** Takes the place of a guard or a handler that only a request may evaluate. */
const STAND_IN = (): void => {};

/** A setting that is loaded late gets a new tree. One that keeps changing would spend more on trees than they save. */
const MOST_REBUILDS = 8;

/** One compiled expression. Its tree is built by the first request that finds its constants initialized. */
export class CompiledMatch {
  /** The links that add a case, and last the one that closes the chain. */
  declare readonly links: readonly Link[];
  /** Absent until then, and where no tree can stand for the chain. */
  declare table: Table | undefined;
  /** What the constants read when the tree was built, or failed to be. */
  declare reads: Reads | undefined;
  declare rebuilds: number;
  declare readonly names: number | undefined;

  /** `layout` lists the links, as in "with:cc with:cvv exhaustive:". `names` is as for `Reads`. */
  constructor(layout: string, names: number | undefined) {
    let first = 0;
    this.links = layout.split(" ").map((written) => {
      const [name, kinds] = written.split(":") as [string, string];
      first += kinds.length;
      return { name, kinds, first: first - kinds.length };
    });
    this.table = undefined;
    this.reads = undefined;
    this.rebuilds = 0;
    this.names = names;
  }

  /** Builds the tree if that is due. The `ArgumentAt` that it gives does not evaluate again what the build evaluated. */
  prepare(argumentAt: ArgumentAt): ArgumentAt {
    if (this.reads?.isSettled(argumentAt)) return argumentAt;
    const once = remembering(argumentAt);
    this.table = undefined;
    try {
      this.reads = new Reads(once, this.names);
      this.index(once);
    } catch (error) {
      // The chain then runs as written, and throws wherever it would have. A name may get its value later.
      if (error instanceof ReferenceError) this.reads = undefined;
    }
    return once;
  }

  /** The tree, if it stands for the patterns as they would be built now. */
  tableFor(argumentAt: ArgumentAt): Table | undefined {
    if (this.reads === undefined || this.reads.isUnchanged(argumentAt)) return this.table;
    if (this.rebuilds < MOST_REBUILDS) {
      this.rebuilds++;
      this.reads = undefined;
    }
    return undefined;
  }

  index(argumentAt: ArgumentAt): void {
    const links = this.links.filter(({ name, kinds }) => kinds !== "" || name === "with");
    const entries: Entry[] = [];
    const actions = links.map((link, index) => {
      const { name, kinds, first } = link;
      const known = Array.from(kinds, (kind, at) => (kind === "v" ? STAND_IN : argumentAt(first + at)));
      const { patterns, guard } = caseOf(name === "with" ? known : [P._, ...known]);
      if (kinds.includes("?") && !guard) throw new TypeError("A pattern is not constant");
      for (const pattern of patterns) entries.push(entryOf(pattern, index));
      const deferred = new DeferredAction(
        first + kinds.length - 1,
        guard !== undefined,
        name !== "with",
        patterns,
      );
      return /^c+$/.test(kinds) ? deferred.evaluate(argumentAt) : deferred;
    });
    this.table = new Table(entries, actions);
  }

  /** Runs the chain as it was written. */
  replay(chain: unknown, argumentAt: ArgumentAt): unknown {
    return this.links.reduce(
      (receiver, link) => call(receiver, link.name, argumentsOf(link, argumentAt)),
      chain,
    );
  }
}

export const call = (receiver: unknown, name: string, args: readonly unknown[]): unknown =>
  (receiver as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args);

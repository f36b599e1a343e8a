import type { Conduct, Convention } from "../registration/handlers/conduct.js";
import { conductOf } from "../registration/handlers/reader.js";
import { arityOf } from "../registration/interpreter/builtins/functions.js";
import type { Machine } from "../registration/interpreter/machine.js";
import { Closure, Native, optionsOf, type Value } from "../registration/interpreter/values.js";
import type { Argument } from "../registration/router.js";

const ORDINARY: Convention = { roles: ["request", "response", "next"], readsArgument: true };
const FOR_ERRORS: Convention = { roles: ["error", "request", "response", "next"], readsArgument: true };

/** `resumes`: as an error handler, it lets matching go on. */
export type Conducts = ReadonlySet<Conduct | "resumes">;

const lengthOf = (handler: Value): number => {
  if (handler instanceof Native && handler.bound)
    return lengthOf(handler.bound.target) - handler.bound.args.length;
  return handler instanceof Closure ? arityOf(handler) : 3;
};

/** Reads what Express's handlers may do, each once. */
export class Handlers {
  readonly #machine: Machine;
  readonly #ordinary: Convention;
  readonly #known = new Map<Value, Conducts>();

  constructor(machine: Machine, readsResult: boolean) {
    this.#ordinary = { ...ORDINARY, readsResult };
    this.#machine = machine;
  }

  /** A callback of `param`, which has more parameters than a handler may. */
  ofCallback(callback: Value): Conducts {
    return conductOf(this.#machine, callback, this.#ordinary);
  }

  #read(handler: Value): Conducts {
    const length = lengthOf(handler);
    if (length <= 3) return conductOf(this.#machine, handler, this.#ordinary);
    const onError = length === 4 ? [...conductOf(this.#machine, handler, FOR_ERRORS)] : [];
    if (!onError.some((each) => each === "passes" || each.startsWith("leaves"))) return new Set(["passes"]);
    return new Set(onError.includes("rewrites") ? ["passes", "resumes", "rewrites"] : ["passes", "resumes"]);
  }

  of({ value, when }: Argument): Conducts {
    const all = optionsOf(value).flatMap((handler) => {
      if (!this.#known.has(handler)) this.#known.set(handler, this.#read(handler));
      return [...(this.#known.get(handler) as Conducts)];
    });
    return new Set(when.length > 0 ? [...all, "passes"] : all);
  }

  /** What the handlers of one call do together. They pass a request on only if each of them does. */
  inTurn(handlers: readonly Argument[]): Conducts {
    const each = handlers.map((handler) => this.of(handler));
    const last = each.findIndex((conducts) => !conducts.has("passes"));
    const together = new Set(
      each.slice(0, last < 0 ? undefined : last + 1).flatMap((conducts) => [...conducts]),
    );
    if (last < 0) together.add("passes");
    else together.delete("passes");
    if (each.some((conducts) => conducts.has("resumes"))) together.add("resumes");
    return together;
  }
}

import type { Node } from "oxc-parser";
import { match } from "ts-pattern";
import { filtersIn, type Guard, type GuardFacts, isAuth } from "../../analysis/table/guard.js";
import type { Functions } from "../../evaluation/evaluation.js";
import { type Call, type FunctionValue, isCall, stringOf, type Value } from "../../evaluation/value.js";
import { AUTH } from "./code/denial.js";
import { Facts, namesTaken } from "./code/facts.js";
import { optionsOf, readBuiltIn } from "./guard-built-in.js";

const FILTERS =
  /^(?:(?:query|header|cookie|body|Filter)\.\w+|bearer|basic|apiKey|signedCookie|host|accepts|contentType|negotiate|setting|worker|lambda\.invocation|not|clientAddress|(?:filter|given)(?:Async)?)$/;

const custom = (facts: GuardFacts): Guard => ({ kind: "custom", facts });

/** `self.name(...args)`, however it is written. */
interface Combination {
  readonly self: Value | undefined;
  readonly name: string;
  readonly args: readonly Value[];
}

const combinationOf = ({ name, receiver, args }: Call): Combination | undefined => {
  if (name === "Filter.required") return { self: args[0], name: "required", args: [] };
  if (!receiver) return undefined;
  if (name !== "()") return { self: receiver, name: name.slice(1), args };
  return receiver.kind === "call" && receiver.name.startsWith("Filter.")
    ? { self: args[0], name: receiver.name.slice("Filter.".length), args: receiver.args }
    : undefined;
};

/** Reads filters. Those that are built alike give the same object. */
class FilterReader {
  readonly #facts: Facts;
  readonly #read = new Map<object, Guard>();

  constructor(evaluator: Functions) {
    this.#facts = new Facts(evaluator);
  }

  filter(value: Value | undefined): Guard {
    if (!value) return custom({});
    const identity = this.#facts.identityOf(value);
    const guard = this.#read.get(identity) ?? this.#filter(value);
    this.#read.set(identity, guard);
    return guard;
  }

  predicate(fn: FunctionValue): Guard {
    const facts = this.#facts.of(fn, fn, namesTaken(fn, 1));
    const [request, values] = fn.node.params as Node[];
    const readsRequest = request && fn.frame.module.scopes.bindings.get(request)?.references.length !== 0;
    const selects = values && !readsRequest && this.#facts.isPure(fn);
    return custom({
      ...facts,
      denies: this.#facts.namesDenial(fn),
      purpose: selects ? "selection" : undefined,
    });
  }

  /** A guard that is injected, or comes from a package. It is taken to go by the request alone, and to be for access. */
  #unseen(value: Value): Guard {
    return custom({ ...this.#facts.of(value, undefined), ignoresMounts: true, denies: "unseen" });
  }

  #filter(value: Value): Guard {
    if (value.kind !== "call") return this.#unseen(value);
    const combination = combinationOf(value);
    if (combination) return this.#combined(value, combination);
    const [first] = value.args;
    const facts = this.#facts;
    return match(value.name)
      .returnType<Guard>()
      .with("not", () => ({ kind: "not", inner: this.filter(first) }))
      .with("filter", "filterAsync", "Filter.left", () =>
        custom({ ...facts.of(value, first), denies: facts.denial(first) }),
      )
      .with("given", "givenAsync", () => {
        const denies = facts.denial(first);
        const purpose = denies ? undefined : "lookup";
        return custom({ ...facts.of(value, first, namesTaken(first, 0)), denies, purpose });
      })
      .otherwise((name) => {
        if (!FILTERS.test(name)) return this.#unseen(value);
        return readBuiltIn(facts, value) ?? custom({ ...facts.of(value, first), denies: AUTH.test(name) });
      });
  }

  #combined(call: Call, { self, name, args }: Combination): Guard {
    const inner = this.filter(self);
    const [first, second] = args;
    const facts = this.#facts;
    const parts = filtersIn(inner);
    const seesValues =
      parts.some((each) => each.facts?.seesValues) || (parts.some(({ kind }) => kind === "always") && []);
    const then = (more: GuardFacts, sees: GuardFacts["seesValues"] = seesValues): Guard => ({
      kind: "and",
      left: inner,
      right: custom({ ...facts.of(call, first, sees), ...more }),
    });
    return match(name)
      .returnType<Guard>()
      .with("and", "or", (kind) => ({ kind, left: inner, right: this.filter(first) }))
      .with("map", "required", (kind) => ({ kind, inner }))
      .with("chain", "chainAsync", () => then({ denies: facts.denial(first) }))
      .with("flatMap", "tap", () => then({ denies: facts.denial(first) }, true))
      .with("refine", () => {
        const denies = facts.namesDenial(second) || facts.namesDenial(first);
        const selects = !denies && parts.every(({ kind }) => kind !== "auth" && kind !== "custom");
        return then({ denies, purpose: selects && facts.isPure(first) ? "selection" : undefined });
      })
      .with("recover", "orElse", "mapLeft", () => {
        const evident = name === "recover" ? facts.always(first) : undefined;
        const always = name === "mapLeft" ? "refuses" : evident;
        const denies = facts.namesDenial(first) || (parts.some(isAuth) && !facts.neverRejects(first));
        return {
          kind: "recover",
          inner,
          facts: { ...facts.of(call, first, name === "orElse" || seesValues), always, denies },
        };
      })
      .with("optional", "default", () => this.#optional(call, inner))
      .with("list", () => {
        const separator = optionsOf(first)?.get("separator");
        const readable = optionsOf(first) && (!separator || stringOf(separator));
        return inner.kind === "value" && readable
          ? { ...inner, optional: true, list: true, separator: stringOf(separator) }
          : custom(facts.of(call, undefined, seesValues));
      })
      .otherwise(() => this.#unseen(call));
  }

  #optional(call: Call, inner: Guard): Guard {
    if (isCall(call.receiver, "signedCookie")) return { kind: "always", name: "" };
    if (inner.kind === "value" || inner.kind === "auth") return { ...inner, optional: true };
    if (inner.kind === "custom" && inner.credentials) {
      return { ...inner, credentials: { ...inner.credentials, optional: true } };
    }
    // Whatever the filter is, its optional form passes all that it does, and more.
    return {
      kind: "or",
      left: inner,
      right: custom(this.#facts.of(call, undefined, inner.facts?.seesValues)),
    };
  }
}

const readers = new WeakMap<Functions, FilterReader>();

/** A filter, a predicate, or a predicate that only calls a filter, as ts-pattern's do: `(r) => signedIn(r)`. */
export const readGuard = (evaluator: Functions, value: Value, request: Value): Guard => {
  const reader = readers.get(evaluator) ?? new FilterReader(evaluator);
  readers.set(evaluator, reader);
  if (value.kind !== "function") return reader.filter(value);
  const result = value.node.async ? undefined : evaluator.result(value, [request]);
  const callsFilter = isCall(result, "()") && result.args[0] === request && isFilter(result.receiver);
  return callsFilter ? reader.filter(result.receiver) : reader.predicate(value);
};

const rootOf = (value: Value | undefined): Value | undefined => {
  let root = value;
  while (root?.kind === "call" && root.receiver) root = root.receiver;
  return root;
};

/** Whether a value is evidently a filter: one of the library's, or something that is made required. */
export const isFilter = (value: Value | undefined): boolean => {
  const root = rootOf(value);
  if (root?.kind === "unknown") return value?.kind === "call" && /^\.(?:and|required)$/.test(value.name);
  return root?.kind === "call" && FILTERS.test(root.name);
};

/** Whether the middle one of three arguments is a guard rather than a second pattern. */
export const isGuard = (value: Value): boolean => {
  const root = rootOf(value) as Value;
  if (root.kind === "call" || root.kind === "api") return !/^(?:P\.|path$|template$)/.test(root.name);
  return root.kind === "function" || root.kind === "unknown";
};

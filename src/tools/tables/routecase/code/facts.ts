import type { Node } from "oxc-parser";
import type { GuardFacts } from "../../../analysis/table/guard.js";
import type { Functions } from "../../../evaluation/evaluation.js";
import { type FunctionValue, isApi, isCall, type Value } from "../../../evaluation/value.js";
import { keyName } from "../../../source/syntax.js";
import { isOwnReply } from "../reply.js";
import { denies, returnsUnseen } from "./denial.js";
import { reachedFrom, resultsOf } from "./function-uses.js";
import { isInSight } from "./in-sight.js";
import { Likeness } from "./likeness.js";
import { keepsState } from "./state.js";

/** The names that a function takes from its argument at this index; `true` where it may take any. */
export const namesTaken = (fn: Value | undefined, index: number): GuardFacts["seesValues"] => {
  if (fn?.kind !== "function") return true;
  const params = fn.node.params as Node[];
  const param = params[index];
  if (params.slice(0, index).some(({ type }) => type === "RestElement")) return true;
  if (!param) return /\barguments\b/.test(fn.frame.module.text.slice(fn.node.start, fn.node.end));
  if (param.type !== "ObjectPattern") return true;
  const names = param.properties.map((each) =>
    each.type === "Property" ? keyName(each.key, each.computed) : undefined,
  );
  return names.every((name) => name !== undefined) ? names : true;
};

/** A request is also the pair of its method and its segments. */
const mayReadPath = (node: Node): boolean =>
  node.type === "ArrayPattern" ||
  (node.type === "Identifier" && node.name === "segments") ||
  (node.type === "MemberExpression" && node.computed && keyName(node.property, true) === "1");

const isReply = (result: Value): boolean =>
  result.kind === "call" && result.name !== "reject" && isOwnReply(result);
const isValues = (result: Value): boolean => result.kind === "object" && !result.members.has("_tag");

/** Works out what can be said of the user's code in filters, without running it. */
export class Facts {
  readonly #evaluator: Functions;
  readonly #identities = new Map<string, object>();
  readonly #likeness: Likeness;

  constructor(evaluator: Functions) {
    this.#evaluator = evaluator;
    this.#likeness = new Likeness(evaluator);
  }

  /** One object for all values that are proved to behave alike. */
  identityOf(value: Value): object {
    const key = this.#evaluator.keyOf(value);
    if (!this.#identities.has(key)) this.#identities.set(key, {});
    return this.#identities.get(key) as object;
  }

  #outerOf(fn: FunctionValue): Value[] {
    return reachedFrom(this.#evaluator, fn).all.flatMap(({ outer }) => [...outer.values()]);
  }

  /** Of a filter that runs `code`. `whole` is what makes two such filters the same. */
  of(whole: Value, code: Value | undefined, seesValues: GuardFacts["seesValues"] = false): GuardFacts {
    const [identity, likeness] = [this.identityOf(whole), this.#likeness.of(whole)];
    if (code?.kind !== "function") return { identity, likeness, seesValues };
    const outer = this.#outerOf(code);
    const inSight = isInSight(this.#evaluator, code);
    return {
      identity: keepsState(this.#evaluator, code) ? undefined : identity,
      likeness,
      seesValues: seesValues || (outer.some((value) => isCall(value, "setting")) && []),
      ignoresMounts:
        inSight && !reachedFrom(this.#evaluator, code).all.some(({ nodes }) => nodes.some(mayReadPath)),
      decides: inSight && !outer.some((value) => isApi(value, "reject") || value.kind === "call"),
    };
  }

  /** Whether a rejection, or the function that makes one, can evidently be a 401 or a 403. */
  namesDenial(value: Value | undefined): boolean {
    return denies(this.#evaluator, value);
  }

  /** Whether a function that gives a filter's outcome can give a 401 or a 403. */
  denial(code: Value | undefined): GuardFacts["denies"] {
    if (this.namesDenial(code)) return true;
    return code?.kind !== "function" || returnsUnseen(this.#evaluator, code) ? "unseen" : false;
  }

  /** Whether a function computes its answer from its arguments and constants alone. */
  isPure(code: Value | undefined): boolean {
    return (
      code?.kind === "function" &&
      isInSight(this.#evaluator, code) &&
      this.#outerOf(code).every(({ kind }) => kind !== "call")
    );
  }

  #givesOnly(code: Value | undefined, test: (result: Value) => boolean): boolean {
    const results = code?.kind === "function" ? resultsOf(this.#evaluator, code) : [];
    return results.length > 0 && results.every(test);
  }

  /** What the function of a `recover` gives whatever the rejection, if that is proved. */
  always(code: Value | undefined): GuardFacts["always"] {
    if (code?.kind !== "function" || !isInSight(this.#evaluator, code)) return undefined;
    if (this.#givesOnly(code, (result) => isCall(result, "reject"))) return "refuses";
    if (this.#givesOnly(code, isReply)) return "replies";
    return this.#givesOnly(code, isValues) ? "passes" : undefined;
  }

  /** Whether a function only ever gives a reply or values, as far as can be seen. */
  neverRejects(code: Value | undefined): boolean {
    return this.#givesOnly(code, (result) => isValues(result) || isReply(result));
  }
}

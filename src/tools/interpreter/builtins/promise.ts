import { type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { and, given, newCondition } from "../state/condition.js";
import { Reference } from "../state/heap.js";
import { type Alternative, derived, Trait, traitsOf } from "../state/symbolic.js";

export const promiseOf = ({ state }: Machine, settled: Alternative, site: SourceNode): Reference => {
  const promise = new Reference("promise", site, state.birth());
  promise.settled = settled;
  return promise;
};

/** `await value`. Where it `suspends`, other code may run before what follows. */
export const awaited = (machine: Machine, value: Value, site: SourceNode, suspends = true): Value => {
  const { state, control } = machine;
  if (suspends && control.resumed === undefined) {
    control.resumed = newCondition(site, state.traits);
    if (control.isAsync) state.task = { started: state.path, resumed: control.resumed };
  }
  if (suspends) state.path = and(state.path, control.resumed ?? true);
  return state.each(value, site, (each) => {
    if (each.kind === "unknown") state.risks++;
    if (!(each instanceof Reference) || !each.settled) return each;
    state.path = and(state.path, each.settled.when);
    return state.narrow(each.settled.value);
  });
};

/** `promise.then(…)`, `.catch(…)` or `.finally(…)`. A callback runs once, after the code that follows the call. */
export const callPromiseMethod = (
  machine: Machine,
  promise: Value,
  name: string,
  [first = UNDEFINED, second = UNDEFINED]: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  if (name !== "then" && name !== "catch" && name !== "finally") return undefined;
  const { state } = machine;
  const entry = state.path;
  const run = (callback: Value, value: Value): Value =>
    callback.kind === "primitive"
      ? value
      : awaited(machine, machine.call(callback, [value], site), site, false);
  const fulfil = (): Value => {
    const value = awaited(machine, promise, site, false);
    const result = name === "catch" ? value : run(first, value);
    return name === "finally" ? value : result;
  };
  const rejected = name === "catch" ? first : name === "then" ? second : UNDEFINED;
  const reject = (): Value =>
    run(rejected, derived(site, "catch", [], state.traits | (traitsOf(promise) & Trait.miss)));
  const { task } = state;
  state.task = { started: entry, resumed: state.unknownCondition(site) };
  state.path = and(entry, state.task.resumed);
  const value = state.branch(
    rejected.kind !== "primitive" && state.unknownCondition(site),
    site,
    reject,
    fulfil,
  );
  const when = given(state.path, entry);
  state.task = task;
  state.path = entry;
  return promiseOf(machine, { when, value }, site);
};

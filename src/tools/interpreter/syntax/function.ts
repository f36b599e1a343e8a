import type { Node } from "oxc-parser";
import { type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { FunctionNode } from "../../source/syntax.js";
import { awaited, promiseOf } from "../builtins/promise.js";
import type { Control, Machine } from "../machine.js";
import { given } from "../state/condition.js";
import { type Activation, Closure, Scope } from "../state/heap.js";
import { newList } from "../state/list.js";
import { symbolic } from "../state/symbolic.js";
import { bindItems } from "./assign.js";
import { declareVariable } from "./variable.js";

export const closureOf = (machine: Machine, node: FunctionNode, scope: Scope): Closure => {
  const closure = new Closure(node, scope, machine.state.path);
  machine.made(closure);
  return closure;
};

export const newControl = (isAsync = false): Control => ({
  returned: [],
  targets: [],
  resumed: undefined,
  isAsync,
});

/** Runs code that `return` leaves. If it is async, what follows its first `await` holds only once it is awaited. */
export const runBody = (machine: Machine, isAsync: boolean, site: SourceNode, body: () => Value): Value => {
  const { state, control: outer } = machine;
  const entry = state.path;
  const { task } = state;
  const control = newControl(isAsync);
  machine.control = control;
  const last = body();
  if (state.path !== false) control.returned.push({ when: state.path, value: last });
  let result = state.rejoin(control.returned, site);
  if (isAsync) result = awaited(machine, result, site, false);
  machine.control = outer;
  if (!isAsync) return result;
  state.task = task;
  const ends = state.path;
  // The caller goes on even if it rejects.
  state.path = entry;
  return promiseOf(machine, { when: given(ends, entry), value: result }, site);
};

/** Runs a function. `prepare` runs once its parameters have their values. */
export const enter = (
  machine: Machine,
  callee: Closure,
  activation: Activation,
  site: SourceNode,
  prepare?: (scope: Scope) => void,
): Value => {
  const { node } = callee;
  const own = node.type === "ArrowFunctionExpression" ? undefined : activation;
  const scope = new Scope(callee.module, machine.state.birth(), callee.scope, own, node);
  machine.entered(scope);
  const params = node.params as Node[];
  const run = (): Value => {
    if (node.type === "FunctionExpression" && node.id) declareVariable(machine, node.id, callee, scope);
    const declaresThis = params[0]?.type === "Identifier" && params[0].name === "this";
    if (params.length > 0)
      bindItems(machine, declaresThis ? params.slice(1) : params, activation.args, scope, true);
    prepare?.(scope);
    if (node.body && node.body.type !== "BlockStatement") return machine.evaluate(node.body, scope);
    if (node.body) machine.execute(node.body, scope);
    return UNDEFINED;
  };
  if (!node.generator) return runBody(machine, node.async, site, run);
  const user = site.node.parent;
  if (
    !node.async &&
    (user?.type === "SpreadElement" || (user?.type === "ForOfStatement" && user.right === site.node))
  ) {
    const yielded = newList(machine, [], site);
    runBody(machine, false, site, () => {
      machine.control.yielded = yielded;
      return run();
    });
    return yielded;
  }
  // Its body runs bit by bit, whenever the caller asks.
  machine.defer(site, () => runBody(machine, false, site, run));
  return symbolic(site, machine.state.traits);
};

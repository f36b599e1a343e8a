import type { Node } from "oxc-parser";
import { type FunctionNode, wrapped } from "../../../source/syntax.js";
import { choose } from "./choices.js";
import { bind } from "./destructure.js";
import { lose } from "./escape.js";
import { without } from "./facts.js";
import type { Frame, Machine } from "./machine.js";
import { type Closure, List, Promised, type Scope, Spread, Unknown, type Value } from "./values.js";
import { declare } from "./variables.js";

/** Whether the present call's result is waited for. */
export const isAwaited = ({ site, frame }: Machine): boolean => {
  const { parent } = wrapped(site.node);
  if (parent?.type === "AwaitExpression" || parent?.type === "YieldExpression") return true;
  return (
    frame.awaited &&
    (parent?.type === "ReturnStatement" || parent?.type === "ArrowFunctionExpression") &&
    frame.passesOn === true
  );
};

const bindParameters = (machine: Machine, node: FunctionNode, scope: Scope, args: readonly Value[]): void => {
  const spread = args.findIndex((arg) => arg instanceof Spread);
  const known = spread < 0 ? Infinity : spread;
  const params = (node.params as Node[]).filter((each) => each.type !== "Identifier" || each.name !== "this");
  params.forEach((parameter, at) => {
    if (parameter.type === "RestElement" && at <= known) {
      const items = args
        .slice(at)
        .flatMap((value) => (value instanceof Spread ? value.items : { value, when: [] }));
      bind(machine, parameter.argument, new List(items, machine.when), scope, true);
    } else {
      if (at >= known) for (const arg of args.slice(known)) lose(machine, arg);
      const target = parameter.type === "RestElement" ? parameter.argument : parameter;
      bind(machine, target, at < known ? args[at] : new Unknown(), scope, true);
    }
  });
};

/** Follows the body of a function, and gives what it returns. */
export const enter = (machine: Machine, callee: Closure, self: Value, args: readonly Value[]): Value => {
  const node = callee.node as FunctionNode;
  const { when, frame: caller, site, timeline } = machine;
  const waits = node.async || node.generator;
  const passesOn = isAwaited(machine);
  const frame: Frame = { jumps: [], results: [], awaited: !waits || passesOn, passesOn };
  const receiver = node.type === "ArrowFunctionExpression" ? callee.scope.receiver : { self, args, callee };
  const scope: Scope = {
    variables: new Map(),
    outer: callee.scope,
    module: callee.scope.module,
    owner: node,
    receiver,
    home: when,
  };
  machine.frame = frame;
  try {
    if (node.type === "FunctionExpression" && node.id) declare(machine, node.id, scope, callee);
    bindParameters(machine, node, scope, args);
    let result: Value;
    if (node.body?.type === "BlockStatement") {
      const left = machine.execute(node.body.body, scope);
      if (left) result = frame.results.length > 0 ? frame.results.pop()?.value : new Unknown();
    } else if (node.body) result = machine.evaluate(node.body, scope);
    for (const earlier of frame.results.reverse())
      result = choose(machine, without(earlier.when, when), earlier.value, result);
    return waits ? new Promised(result) : result;
  } finally {
    machine.when = when;
    machine.frame = caller;
    machine.timeline = timeline;
    machine.site = site;
  }
};

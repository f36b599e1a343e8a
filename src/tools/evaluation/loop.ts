import type { Node } from "oxc-parser";
import { isFunction, methodCall, walk } from "../source/syntax.js";
import type { Evaluation } from "./evaluation.js";
import { type Frame, primitive } from "./value.js";

/** A loop over a known list: its body, and a frame for each turn. */
export interface Loop {
  readonly body: Node;
  readonly turns: readonly Frame[];
}

const mayLeaveEarly = (body: Node): boolean => {
  let found = false;
  walk(body, true, (node) => {
    found ||= /^(?:Break|Continue|Return)Statement$/.test(node.type);
    return isFunction(node) ? undefined : true;
  });
  return found;
};

/** The turns of `for (const item of list)` or `list.forEach(…)`, where each runs its whole body. */
export const turnsOf = (evaluator: Evaluation, statement: Node, outer: Frame): Loop | undefined => {
  const { module } = outer;
  if (statement.type === "ForOfStatement") {
    const list = evaluator.value(statement.right, outer);
    if (list.kind !== "array" || mayLeaveEarly(statement.body)) return undefined;
    const turns = list.items.map((item) => ({
      module,
      turn: { loop: statement, item, outer },
      known: new Map(),
    }));
    return { body: statement.body, turns };
  }
  const each = statement.type === "ExpressionStatement" ? methodCall(statement.expression) : undefined;
  const written = each?.name === "forEach" ? each.call.arguments[0] : undefined;
  if (!each || !written || !isFunction(written) || !written.body) return undefined;
  const list = evaluator.value(each.receiver, outer);
  if (list.kind !== "array" || written.async || mayLeaveEarly(written.body)) return undefined;
  const callee = { kind: "function", node: written, frame: outer } as const;
  const turns = list.items.map((item, at) => ({
    module,
    call: { callee, args: [item, primitive(at), list] },
    known: new Map(),
  }));
  return { body: written.body, turns };
};

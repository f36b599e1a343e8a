import type { CallExpression, Node } from "oxc-parser";
import { LARGEST } from "../../evaluation/builtins.js";
import { apiMember } from "../../evaluation/libraries.js";
import { type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import { type Identifier, unwrap } from "../../source/syntax.js";
import { iterate } from "../builtins/collection.js";
import { callMethod } from "../builtins/method.js";
import type { Machine } from "../machine.js";
import { getComputed } from "../state/access.js";
import { and, not } from "../state/condition.js";
import { Reference, type Scope } from "../state/heap.js";
import { lostItems, newList } from "../state/list.js";
import { keyFrom, readMember } from "../state/object.js";
import type { Alternative } from "../state/symbolic.js";
import { isNullish } from "../state/truth.js";
import { keyOf } from "./assign.js";
import { apiNamed } from "./variable.js";

type Access = Extract<Node, { type: "MemberExpression" }>;

const isOfLibrary = ({ kind }: Value): boolean => kind === "api" || kind === "call";

/**
 * The arguments of a call or the elements of an array, with spreads spliced in. Where they are only `looked`
 * at, as the patterns of a case are, a list that is written among them needs no place on the heap.
 */
export const evaluateList = (
  machine: Machine,
  nodes: readonly (Node | null)[],
  scope: Scope,
  looked = false,
): Value[] => {
  // The first push would make room for 17, and most lists are kept.
  const values = new Array<Value>(nodes.length);
  let count = 0;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as Node;
    const type = node?.type;
    if (looked && type === "ArrayExpression") {
      const items = evaluateList(machine, node.elements, scope);
      values[count++] = items.every(isOfLibrary)
        ? { kind: "array", items }
        : newList(machine, items, { module: scope.module, node });
    } else if (type === "SpreadElement") {
      const site = { module: scope.module, node };
      const items = iterate(machine, machine.evaluate(node.argument, scope), site);
      if (count + items.length > LARGEST) values[count++] = lostItems(machine, items, site);
      else for (const item of items) values[count++] = item;
    } else values[count++] = node ? machine.evaluate(node, scope) : UNDEFINED;
  }
  if (count < values.length) values.length = count;
  return values;
};

const superMember = (machine: Machine, access: Access, scope: Scope, site: SourceNode): Value => {
  const { home, self } = scope.activation ?? {};
  const key = keyOf(machine, access.property, access.computed, scope);
  const name = keyFrom(key);
  const above = home?.prototype ?? UNDEFINED;
  return above instanceof Reference && name !== undefined
    ? readMember(machine, above, name, site, self)
    : getComputed(machine, above, key, site);
};

/** A run of members and calls, such as `a.b(c)?.d`. It does not recurse along it: chains nest thousands deep. */
export const evaluateChain = (machine: Machine, end: Node, scope: Scope): Value => {
  const { state } = machine;
  const { module } = scope;
  const steps: (Access | CallExpression)[] = [];
  let start = end.type === "ChainExpression" ? unwrap(end) : end;
  while (start.type === "CallExpression" || start.type === "MemberExpression") {
    steps.push(start);
    start = unwrap(start.type === "CallExpression" ? start.callee : start.object);
  }
  let value = start.type === "Super" ? UNDEFINED : machine.evaluate(start, scope);
  let skipped: Alternative[] | undefined;
  const skipIfNullish = (tested: Value, site: SourceNode): Value => {
    const nullish = isNullish(machine, tested, site);
    const when = and(state.path, nullish);
    if (when !== false) skipped = [...(skipped ?? []), { when, value: UNDEFINED }];
    state.path = and(state.path, not(nullish));
    return state.narrow(tested);
  };

  for (let step = steps.pop(); step && state.path !== false; step = steps.pop()) {
    const site = { module, node: step };
    if (step.optional) value = skipIfNullish(value, site);
    if ((state.path as unknown) === false) break;
    if (step.type === "CallExpression") {
      const args = evaluateList(machine, step.arguments, scope);
      if (step.callee.type === "Super") scope.activation?.construct?.(args);
      else value = machine.call(value, args, site);
      continue;
    }
    const call = steps.at(-1)?.type === "CallExpression" ? (steps.pop() as CallExpression) : undefined;
    const isSuper = step.object.type === "Super";
    const owner = isSuper ? (scope.activation?.self ?? UNDEFINED) : value;
    const key = isSuper ? UNDEFINED : keyOf(machine, step.property, step.computed, scope);
    const name = isSuper ? undefined : keyFrom(key);
    const at = { module, node: call ?? step };
    if (call && typeof name === "string" && !(call.optional && owner.kind !== "unknown")) {
      const isCase = name === "with" && owner.kind === "call";
      value = callMethod(
        machine,
        owner,
        name,
        evaluateList(machine, call.arguments, scope, isCase),
        at,
        site,
      );
      continue;
    }
    value = isSuper ? superMember(machine, step, scope, site) : getComputed(machine, owner, key, site);
    if (call?.optional) value = skipIfNullish(value, site);
    if (call && (state.path as unknown) !== false) {
      value = machine.call(value, evaluateList(machine, call.arguments, scope), at, owner);
    }
  }
  if (!skipped) return value;
  return state.rejoin(state.path === false ? skipped : [...skipped, { when: state.path, value }], {
    module,
    node: end,
  });
};

/** The function of a library that a callee such as `path` or `param.int` is already known to name. */
const libraryFunction = (callee: Node, scope: Scope): Value | undefined => {
  if (callee.type !== "MemberExpression") return apiNamed(callee, scope);
  const owner = callee.computed ? undefined : apiNamed(callee.object, scope);
  return owner && apiMember(owner, (callee.property as Identifier).name);
};

export const evaluateCall = (machine: Machine, node: CallExpression, scope: Scope): Value => {
  const callee = machine.state.path !== false && libraryFunction(node.callee, scope);
  if (!callee) return evaluateChain(machine, node, scope);
  return machine.call(callee, evaluateList(machine, node.arguments, scope), { module: scope.module, node });
};

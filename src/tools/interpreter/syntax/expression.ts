import type { Node, ObjectExpression } from "oxc-parser";
import { concatenated } from "../../evaluation/builtins.js";
import { primitive, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import { type FunctionNode, isFunction, unwrap, walk } from "../../source/syntax.js";
import { iterate } from "../builtins/collection.js";
import { awaited, promiseOf } from "../builtins/promise.js";
import type { Machine } from "../machine.js";
import { getComputed } from "../state/access.js";
import { ABSENT, Reference, type Scope } from "../state/heap.js";
import { addItems, newList } from "../state/list.js";
import { copyMembers, defineMember, keyFrom, newObject } from "../state/object.js";
import { derived, labelOf, symbolic, Trait } from "../state/symbolic.js";
import { isTruthy } from "../state/truth.js";
import { bind, keyOf, setComputed } from "./assign.js";
import { evaluateCall, evaluateChain, evaluateList } from "./chain.js";
import { classOf, defineMethod } from "./class.js";
import { closureOf } from "./function.js";
import { binary, logical, unary } from "./operator.js";
import { readVariable } from "./variable.js";

type Of<Type> = Extract<Node, { type: Type }>;

const objectOf = (machine: Machine, node: ObjectExpression, scope: Scope): Value => {
  const { module } = scope;
  const object = newObject(machine, { module, node });
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      copyMembers(machine, object, machine.evaluate(property.argument, scope), { module, node: property });
      continue;
    }
    const site = { module, node: property.key };
    const key = keyOf(machine, property.key, property.computed, scope);
    if (property.kind !== "init" || property.value.type === "FunctionExpression") {
      defineMethod(
        machine,
        object,
        key,
        property.kind,
        closureOf(machine, property.value as FunctionNode, scope),
        site,
      );
      continue;
    }
    const value = machine.evaluate(property.value, scope);
    const name = keyFrom(key);
    if (name === undefined) setComputed(machine, object, key, value, site);
    else defineMember(machine, object, name, value, site);
  }
  return object;
};

const templateOf = (machine: Machine, node: Of<"TemplateLiteral">, scope: Scope, raw: boolean): Value => {
  const pieces = node.quasis.flatMap(({ value }, at) => {
    const text = primitive(raw ? value.raw : value.cooked);
    const expression = node.expressions[at];
    return expression ? [text, machine.evaluate(expression as Node, scope)] : [text];
  });
  return concatenated(pieces) ?? derived({ module: scope.module, node }, "template", pieces, Trait.text);
};

/** `target = change(target)`, which works out the owner and the key of a member once. */
const update = (
  machine: Machine,
  written: Node,
  scope: Scope,
  change: (old: () => Value, set: (value: Value) => Value) => Value,
): Value => {
  const target = unwrap(written);
  const site = { module: scope.module, node: target };
  if (target.type !== "MemberExpression") {
    return change(
      () => machine.evaluate(target, scope),
      (value) => {
        bind(machine, target, value, scope, false);
        return value;
      },
    );
  }
  const owner = machine.evaluate(target.object, scope);
  const key = keyOf(machine, target.property, target.computed, scope);
  return change(
    () => getComputed(machine, owner, key, site),
    (value) => {
      setComputed(machine, owner, key, value, site);
      return value;
    },
  );
};

const assign = (machine: Machine, node: Of<"AssignmentExpression">, scope: Scope, site: SourceNode): Value =>
  update(machine, node.left, scope, (old, set) => {
    const right = () => machine.evaluate(node.right, scope);
    const operator = node.operator.slice(0, -1);
    if (operator === "") return set(right());
    if (/^(?:&&|\|\||\?\?)$/.test(operator))
      return logical(machine, operator, old(), () => set(right()), site, site);
    return set(binary(machine, operator, old(), right(), site));
  });

/** Marks the literals under an `as const`. */
const fix = (value: Value, within: Node): void => {
  if (
    !(value instanceof Reference) ||
    value.fixed ||
    value.node.start < within.start ||
    value.node.end > within.end
  )
    return;
  value.fixed = "constant";
  for (const member of value.members?.values() ?? []) fix(member.value, within);
  if (value.items?.value.kind === "array") for (const item of value.items.value.items) fix(item, within);
};

/** What has no meaning here, such as JSX: the expressions inside it run, and their values get out of sight. */
const opaque = (machine: Machine, root: Node, scope: Scope, site: SourceNode): Value => {
  walk(root, true, (node) => {
    if (node === root || node.type.startsWith("JSX")) return true;
    machine.escape(machine.evaluate(node, scope), "lost", site);
    return undefined;
  });
  return symbolic(site, machine.state.traits);
};

const evaluateOther = (machine: Machine, node: Node, scope: Scope): Value => {
  const site = { module: scope.module, node };
  const of = (child: Node): Value => machine.evaluate(child, scope);
  switch (node.type) {
    case "MemberExpression":
    case "ChainExpression":
      return evaluateChain(machine, node, scope);
    case "ArrayExpression":
      return newList(machine, evaluateList(machine, node.elements, scope), site);
    case "ObjectExpression":
      return objectOf(machine, node, scope);
    case "TemplateLiteral":
      return templateOf(machine, node, scope, false);
    case "TaggedTemplateExpression": {
      const tag = of(node.tag);
      if (labelOf(tag) === "String.raw") return templateOf(machine, node.quasi, scope, true);
      const texts = newList(
        machine,
        node.quasi.quasis.map(({ value }) => primitive(value.cooked)),
        site,
      );
      return machine.call(
        tag,
        [texts, ...evaluateList(machine, node.quasi.expressions as Node[], scope)],
        site,
      );
    }
    case "ThisExpression":
      return scope.activation?.self ?? UNDEFINED;
    case "ClassExpression":
    case "ClassDeclaration":
      return classOf(machine, node, scope);
    case "NewExpression":
      return machine.construct(of(node.callee), evaluateList(machine, node.arguments, scope), site);
    case "AwaitExpression":
      return awaited(machine, of(node.argument), site);
    case "ImportExpression": {
      const entry = machine.state.path;
      const value = machine.load(of(node.source), site, false);
      const when = machine.state.path;
      machine.state.path = entry;
      return promiseOf(machine, { when, value }, site);
    }
    case "ConditionalExpression": {
      const test = isTruthy(machine, of(node.test), { module: scope.module, node: node.test });
      return machine.state.branch(
        test,
        site,
        () => of(node.consequent),
        () => of(node.alternate),
      );
    }
    case "LogicalExpression":
      return logical(machine, node.operator, of(node.left), () => of(node.right), site, {
        module: scope.module,
        node: node.left,
      });
    case "BinaryExpression":
      return binary(machine, node.operator, of(node.left), of(node.right), site);
    case "UnaryExpression":
      if (node.operator !== "delete") return unary(machine, node.operator, of(node.argument), site);
      update(machine, node.argument, scope, (_old, set) => set(ABSENT));
      return primitive(true);
    case "AssignmentExpression":
      return assign(machine, node, scope, site);
    case "UpdateExpression":
      return update(machine, node.argument, scope, (read, set) => {
        const old = read();
        const changed = set(binary(machine, "-", old, primitive(node.operator === "++" ? -1 : 1), site));
        return node.prefix ? changed : old;
      });
    case "YieldExpression": {
      const { yielded } = machine.control;
      if (!yielded) return opaque(machine, node, scope, site);
      const value = node.argument ? of(node.argument) : UNDEFINED;
      addItems(machine, yielded, node.delegate ? iterate(machine, value, site) : [value], false, site);
      return UNDEFINED;
    }
    case "SequenceExpression":
      return node.expressions.map(of).at(-1) as Value;
    case "MetaProperty":
      return machine.global(`${node.meta.name}.${node.property.name}`, site);
    default: {
      if (unwrap(node) === node) return opaque(machine, node, scope, site);
      const { expression, typeAnnotation } = node as { expression: Node; typeAnnotation?: Node };
      const value = of(expression);
      const type = typeAnnotation && scope.module.text.slice(typeAnnotation.start, typeAnnotation.end);
      if (type === "const") fix(value, node);
      return value;
    }
  }
};

/** The commonest nodes are kept apart from the others, whose closures cost every call of their function. */
export const evaluate = (machine: Machine, node: Node, scope: Scope): Value => {
  const { type } = node;
  if (type === "Identifier") return readVariable(machine, node, scope);
  if (type === "CallExpression") return evaluateCall(machine, node, scope);
  if (type !== "Literal")
    return isFunction(node) ? closureOf(machine, node, scope) : evaluateOther(machine, node, scope);
  const { value } = node;
  return value === null && "regex" in node ? symbolic({ module: scope.module, node }) : primitive(value);
};

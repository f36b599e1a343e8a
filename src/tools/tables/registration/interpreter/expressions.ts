import type { Node } from "oxc-parser";
import { unwrap } from "../../../source/syntax.js";
import { branch, distribute, itemsOf, present } from "./choices.js";
import { classOf, functionOf, objectOf, setFields } from "./closures.js";
import { bind, keyOf } from "./destructure.js";
import { callUnknown, lose } from "./escape.js";
import type { Machine } from "./machine.js";
import { findMember, readMember } from "./members.js";
import { binary, concatenate, equal, negate, typeOf } from "./operators.js";
import {
  Choice,
  Closure,
  Expression,
  Instance,
  List,
  Promised,
  type Scope,
  Spread,
  Unknown,
  type Value,
} from "./values.js";
import { read } from "./variables.js";

type Of<Type> = Extract<Node, { type: Type }>;

const argumentsOf = (machine: Machine, nodes: readonly Node[], scope: Scope): Value[] =>
  nodes.every(({ type }) => type !== "SpreadElement")
    ? nodes.map((node) => machine.evaluate(node, scope))
    : nodes.flatMap((node) => {
        if (node.type !== "SpreadElement") return [machine.evaluate(node, scope)];
        const items = itemsOf(machine, machine.evaluate(node.argument, scope));
        return items.some(({ when }) => when.length > 0)
          ? [new Spread(items, machine.when)]
          : items.map(({ value }) => value);
      });

const isNullish = (machine: Machine, value: Value): Value => equal(machine, value, null, true);

/** `use(value)`, or `undefined` where an optional link finds nothing. */
const unlessAbsent = (
  machine: Machine,
  optional: boolean,
  value: Value,
  use: (value: Value) => Value,
): Value =>
  optional && !(value instanceof Unknown)
    ? distribute(machine, value, (option) => (option == null ? undefined : use(option)))
    : use(present(value));

const inherited = (machine: Machine, scope: Scope, key: Value): Value => {
  const parent = scope.receiver.callee?.holder?.prototype;
  return (
    (parent instanceof Instance ? findMember(machine, parent, String(key))?.value : undefined) ??
    new Unknown()
  );
};

const callSuper = (
  machine: Machine,
  args: readonly Value[],
  { receiver: { callee, self } }: Scope,
): Value => {
  if (!(callee?.holder instanceof Closure)) return callUnknown(machine, args);
  machine.construct(callee.holder.prototype, args, self);
  setFields(machine, callee.holder, self);
  return self;
};

const callOn = (machine: Machine, node: Of<"CallExpression">, object: Value, scope: Scope): Value => {
  const callee = unwrap(node.callee) as Of<"MemberExpression">;
  return unlessAbsent(machine, callee.optional, object, (receiver) => {
    const key = keyOf(machine, callee.property, callee.computed, scope);
    const args = argumentsOf(machine, node.arguments, scope);
    return distribute(machine, receiver, (self) => {
      const method =
        callee.object.type === "Super" ? inherited(machine, scope, key) : readMember(machine, self, key);
      machine.site = { module: scope.module, node };
      return unlessAbsent(machine, node.optional, method, (found) => machine.call(found, self, args));
    });
  });
};

const callOf = (machine: Machine, node: Of<"CallExpression">, scope: Scope): Value => {
  // A chain of calls nests to the left, and may be thousands long.
  const chain: Of<"CallExpression">[] = [];
  let start: Node = node;
  while (start.type === "CallExpression") {
    const callee = unwrap(start.callee);
    if (callee.type !== "MemberExpression") break;
    chain.push(start);
    start = unwrap(callee.object);
  }
  if (chain.length > 0) {
    return chain.reduceRight(
      (object, link) => callOn(machine, link, object, scope),
      machine.evaluate(start, scope),
    );
  }
  const callee = node.callee.type === "Super" ? undefined : machine.evaluate(node.callee, scope);
  const args = argumentsOf(machine, node.arguments, scope);
  machine.site = { module: scope.module, node };
  if (node.callee.type === "Super") return callSuper(machine, args, scope);
  return unlessAbsent(machine, node.optional, callee, (found) => machine.call(found, undefined, args));
};

const logical = (machine: Machine, operator: string, left: Value, right: () => Value): Value => {
  if (operator === "&&") return branch(machine, left, right, () => left);
  if (operator === "||") return branch(machine, left, () => present(left), right);
  return branch(machine, isNullish(machine, left), right, () => present(left));
};

const assignment = (
  machine: Machine,
  { operator, left, right }: Of<"AssignmentExpression">,
  scope: Scope,
): Value => {
  const store = (value: Value): Value => {
    bind(machine, left, value, scope, false);
    return value;
  };
  const given = (): Value => machine.evaluate(right, scope);
  if (operator === "=") return store(given());
  const [plain, old] = [operator.slice(0, -1), machine.evaluate(left, scope)];
  return /^(?:&&|\|\||\?\?)$/.test(plain)
    ? logical(machine, plain, old, () => store(given()))
    : store(binary(machine, plain, old, given()));
};

const unary = (machine: Machine, { operator, argument }: Of<"UnaryExpression">, scope: Scope): Value => {
  if (operator === "delete") {
    bind(machine, argument, undefined, scope, false);
    return true;
  }
  const value = machine.evaluate(argument, scope);
  if (operator === "!") return negate(machine, value);
  if (operator === "typeof") return typeOf(machine, value);
  if (operator === "void") return undefined;
  return operator === "-" && typeof value === "number" ? -value : new Unknown();
};

/** What follows an `await` in a call that nobody waits for runs later than what follows the call. */
export const suspend = (machine: Machine): void => {
  const { frame } = machine;
  if (frame.awaited || (frame.resumed && machine.when.includes(frame.resumed))) return;
  frame.resumed = machine.facts.fresh();
  frame.jumps.push({ kind: "await" });
  machine.timeline = [...machine.timeline, frame.resumed];
  machine.when = [...machine.when, frame.resumed];
};

export const settled = (value: Value): Value => {
  if (value instanceof Choice) return new Choice(value.when, settled(value.value), settled(value.otherwise));
  return value instanceof Promised ? value.value : value;
};

/** The value of an expression. This is the hot loop of the interpreter. */
export const evaluate = (machine: Machine, node: Node, scope: Scope): Value => {
  machine.steps++;
  const of = (inner: Node): Value => evaluate(machine, inner, scope);
  switch (node.type) {
    case "Identifier":
      return read(machine, node, scope);
    case "Literal":
      if (node.value instanceof RegExp) return new Expression(node.value);
      return "regex" in node || "bigint" in node ? new Unknown() : node.value;
    case "TemplateLiteral":
      return concatenate(
        node.quasis.flatMap(({ value, tail }, at) => [
          value.cooked,
          tail ? "" : of(node.expressions[at] as Node),
        ]),
      );
    case "ThisExpression":
    case "Super":
      return scope.receiver.self;
    case "MemberExpression":
      return unlessAbsent(machine, node.optional, of(node.object), (object) =>
        readMember(machine, object, keyOf(machine, node.property, node.computed, scope)),
      );
    case "CallExpression":
      return callOf(machine, node, scope);
    case "NewExpression": {
      const [callee, args] = [of(node.callee), argumentsOf(machine, node.arguments, scope)];
      machine.site = { module: scope.module, node };
      return machine.construct(callee, args);
    }
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return functionOf(machine, node, scope);
    case "ClassExpression":
    case "ClassDeclaration":
      return classOf(machine, node, scope);
    case "ObjectExpression":
      return objectOf(machine, node, scope);
    case "ArrayExpression":
      return new List(
        node.elements.flatMap((element) =>
          element?.type === "SpreadElement"
            ? itemsOf(machine, of(element.argument))
            : { value: element ? of(element) : undefined, when: [] },
        ),
        machine.when,
      );
    case "AssignmentExpression":
      return assignment(machine, node, scope);
    case "UpdateExpression": {
      const old = of(node.argument);
      const value = binary(machine, node.operator === "++" ? "+" : "-", old, 1);
      bind(machine, node.argument, value, scope, false);
      return node.prefix ? value : old;
    }
    case "UnaryExpression":
      return unary(machine, node, scope);
    case "BinaryExpression":
      return binary(machine, node.operator, of(node.left), of(node.right));
    case "LogicalExpression":
      return logical(machine, node.operator, of(node.left), () => of(node.right));
    case "ConditionalExpression":
      return branch(
        machine,
        of(node.test),
        () => of(node.consequent),
        () => of(node.alternate),
      );
    case "SequenceExpression":
      return node.expressions.map(of).at(-1);
    case "AwaitExpression":
    // Compilers write `await` as `yield`.
    case "YieldExpression":
      suspend(machine);
      return node.argument ? settled(of(node.argument)) : undefined;
    case "ImportExpression":
      return new Promised(machine.require(of(node.source), scope.module));
    case "TaggedTemplateExpression":
      for (const inner of node.quasi.expressions) lose(machine, of(inner));
      return new Unknown();
    default:
      return unwrap(node) === node ? new Unknown() : of(unwrap(node));
  }
};

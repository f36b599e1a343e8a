import type { Node } from "oxc-parser";
import { unwrap } from "../../../source/syntax.js";
import { argumentsOf, callOf, unlessAbsent } from "./call-expressions.js";
import { branch, itemsOf, present } from "./choices.js";
import { classOf, functionOf, objectOf } from "./closures.js";
import { bind, keyOf } from "./destructure.js";
import { lose } from "./escape.js";
import type { Machine } from "./machine.js";
import { readMember } from "./members.js";
import { binary, concatenate, equal, negate, typeOf } from "./operators.js";
import { Choice, Expression, List, Promised, type Scope, Unknown, type Value } from "./values.js";
import { read } from "./variables.js";

type Of<Type> = Extract<Node, { type: Type }>;

const isNullish = (machine: Machine, value: Value): Value => equal(machine, value, null, true);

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

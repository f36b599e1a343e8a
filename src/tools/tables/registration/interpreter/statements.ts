import type { Node } from "oxc-parser";
import { methodCall } from "../../../source/syntax.js";
import { decide } from "./choices.js";
import { functionOf } from "./closures.js";
import { enumOf, namespaceOf } from "./declarations.js";
import { bind } from "./destructure.js";
import { suspend } from "./expressions.js";
import type { Condition } from "./facts.js";
import { land, rejoin } from "./jumps.js";
import { runLoop } from "./loops.js";
import type { Machine } from "./machine.js";
import { equal } from "./operators.js";
import { type Instance, type Scope, Unknown } from "./values.js";
import { declare } from "./variables.js";

type Of<Type> = Extract<Node, { type: Type }>;

/** Follows two arms, of which a run takes one. Gives whether every run leaves. */
const fork = (machine: Machine, fact: Condition, first: () => boolean, second: () => boolean): boolean => {
  const [outer, mark] = [machine.when, machine.frame.jumps.length];
  machine.when = [...outer, fact];
  const firstLeft = first();
  const [afterFirst, middle] = [machine.when, machine.frame.jumps.length];
  machine.when = [...outer, -fact];
  const secondLeft = second();
  // An arm that only throws ends the program, so the other one needs no condition from then on.
  if (machine.frame.jumps.length === mark) machine.when = outer;
  else if (secondLeft && !firstLeft) machine.when = afterFirst;
  else if (!firstLeft || middle === mark) rejoin(machine, outer, mark);
  return firstLeft && secondLeft;
};

const runIf = (
  machine: Machine,
  { test, consequent, alternate }: Of<"IfStatement">,
  scope: Scope,
): boolean => {
  const truth = decide(machine, machine.evaluate(test, scope));
  const arm = (node: Node | null) => (): boolean => node !== null && machine.execute([node], scope);
  if (typeof truth === "boolean") return arm(truth ? consequent : alternate)();
  return fork(machine, truth, arm(consequent), arm(alternate));
};

const endsProcess = (node: Node): boolean => {
  const call = methodCall(node);
  return call?.name === "exit" && call.receiver.type === "Identifier" && call.receiver.name === "process";
};

/** Whether a `catch` does no more than report the failure and throw, so that no run goes on from it. */
const givesUp = ({ body: { body } }: Of<"CatchClause">): boolean => {
  const last = body.at(-1);
  const ends =
    last?.type === "ThrowStatement" || (last?.type === "ExpressionStatement" && endsProcess(last.expression));
  return ends && body.every((each) => each === last || each.type === "ExpressionStatement");
};

const runTry = (
  machine: Machine,
  { block, handler, finalizer }: Of<"TryStatement">,
  scope: Scope,
): boolean => {
  const attempt = (): boolean => machine.execute(block.body, scope);
  const recover = (clause: Of<"CatchClause">) => (): boolean => {
    if (clause.param) bind(machine, clause.param, new Unknown(), scope, true);
    return machine.execute(clause.body.body, scope);
  };
  const left =
    handler && !(machine.frame.awaited && givesUp(handler))
      ? fork(machine, machine.facts.fresh(), attempt, recover(handler))
      : attempt();
  return (finalizer !== null && machine.execute(finalizer.body, scope)) || left;
};

const runSwitch = (
  machine: Machine,
  { discriminant, cases }: Of<"SwitchStatement">,
  scope: Scope,
): boolean => {
  const value = machine.evaluate(discriminant, scope);
  const [outer, mark] = [machine.when, machine.frame.jumps.length];
  const truths = cases.map(
    ({ test }) => test && decide(machine, equal(machine, value, machine.evaluate(test, scope), false)),
  );
  let left = false;
  if (truths.some((truth) => typeof truth === "number")) {
    for (const { consequent } of cases)
      machine.under([machine.facts.fresh()], () => machine.execute(consequent, scope));
  } else {
    const start = truths.indexOf(truths.includes(true) ? true : null);
    const body = start < 0 ? [] : cases.slice(start).flatMap(({ consequent }) => consequent);
    left = machine.execute(body, scope);
  }
  const broken = land(machine, mark, "break", [undefined]);
  rejoin(machine, outer, mark);
  return left && !broken;
};

const run = (machine: Machine, node: Node, scope: Scope, labels: readonly string[] = []): boolean => {
  machine.steps++;
  const { frame } = machine;
  switch (node.type) {
    case "ExpressionStatement":
      machine.evaluate(node.expression, scope);
      return endsProcess(node.expression);
    case "VariableDeclaration":
      for (const { id, init } of node.declare ? [] : node.declarations) {
        if (init || node.kind !== "var")
          bind(machine, id, init ? machine.evaluate(init, scope) : undefined, scope, node.kind !== "var");
      }
      return false;
    case "ReturnStatement": {
      const value = node.argument ? machine.evaluate(node.argument, scope) : undefined;
      frame.results.push({ value, when: machine.when });
      frame.jumps.push({ kind: "return" });
      return true;
    }
    case "ThrowStatement":
      machine.evaluate(node.argument, scope);
      // The caller of an async function may go on all the same.
      if (!frame.awaited) frame.jumps.push({ kind: "return" });
      return true;
    case "BreakStatement":
    case "ContinueStatement":
      frame.jumps.push({
        kind: node.type === "BreakStatement" ? "break" : "continue",
        label: node.label?.name,
      });
      return true;
    case "BlockStatement":
      return machine.execute(node.body, scope);
    case "IfStatement":
      return runIf(machine, node, scope);
    case "TryStatement":
      return runTry(machine, node, scope);
    case "SwitchStatement":
      return runSwitch(machine, node, scope);
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      if (node.type === "ForOfStatement" && node.await) suspend(machine);
      runLoop(machine, node, scope, [undefined, ...labels]);
      return false;
    case "LabeledStatement": {
      const [outer, mark] = [machine.when, frame.jumps.length];
      const left = run(machine, node.body, scope, [...labels, node.label.name]);
      const broken = land(machine, mark, "break", [node.label.name]);
      rejoin(machine, outer, mark);
      return left && !broken;
    }
    case "ClassDeclaration":
      if (node.id) declare(machine, node.id, scope, machine.evaluate(node, scope));
      return false;
    case "TSEnumDeclaration":
      declare(machine, node.id, scope, enumOf(machine, node, scope));
      return false;
    case "TSModuleDeclaration":
      if (node.body && !node.declare)
        declare(machine, node.id, scope, namespaceOf(machine, node.body.body, scope));
      return false;
    case "TSImportEqualsDeclaration":
      if (node.moduleReference.type === "TSExternalModuleReference") {
        declare(
          machine,
          node.id,
          scope,
          machine.require(node.moduleReference.expression.value, scope.module),
        );
      }
      return false;
    case "ExportNamedDeclaration":
      return node.declaration !== null && run(machine, node.declaration, scope);
    case "ExportDefaultDeclaration":
    case "TSExportAssignment": {
      const whole = node.type === "TSExportAssignment";
      const given = whole ? node.expression : node.declaration;
      const named =
        given.type === "FunctionDeclaration" || given.type === "ClassDeclaration" ? given.id : null;
      if (named) run(machine, given, scope);
      const holder = machine.global(whole ? "module" : "exports", scope.module) as Instance;
      holder.members.set(whole ? "exports" : "default", machine.evaluate(named ?? given, scope));
      return false;
    }
    default:
      return false;
  }
};

/** Follows statements in order. Gives whether every run leaves them by a jump or a throw. */
export const execute = (machine: Machine, statements: readonly Node[], scope: Scope): boolean => {
  for (const statement of statements) {
    const exported =
      statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
    const node = exported ? statement.declaration : statement;
    if (node?.type === "FunctionDeclaration" && node.id)
      declare(machine, node.id, scope, functionOf(machine, node, scope));
  }
  return statements.some((statement) => run(machine, statement, scope));
};

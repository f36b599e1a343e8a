import type { Node, SwitchStatement, TryStatement } from "oxc-parser";
import { UNDEFINED, type Value } from "../../evaluation/value.js";
import type { FunctionNode } from "../../source/syntax.js";
import type { Machine } from "../machine.js";
import { setMember } from "../state/access.js";
import { and, type Condition, not, or } from "../state/condition.js";
import type { Scope } from "../state/heap.js";
import { type Alternative, symbolic } from "../state/symbolic.js";
import { isEqual, isTruthy } from "../state/truth.js";
import { bind } from "./assign.js";
import { classOf } from "./class.js";
import { aliased, declareEnum, declareNamespace } from "./declaration.js";
import { closureOf } from "./function.js";
import { runForEach, runLoop, withTarget } from "./loop.js";
import { declareVariable } from "./variable.js";

/** Declares the functions of a block, which can be called from its start. */
export const hoist = (machine: Machine, body: readonly Node[], scope: Scope): void => {
  for (const statement of body) {
    const node = "declaration" in statement ? statement.declaration : statement;
    if (node?.type === "FunctionDeclaration" && node.id) {
      declareVariable(machine, node.id, closureOf(machine, node as FunctionNode, scope), scope);
    }
  }
};

/** Runs statements in order. `before` runs ahead of each. */
export const runAll = (
  machine: Machine,
  body: readonly Node[],
  scope: Scope,
  before?: (node: Node) => void,
): void => {
  for (const statement of body) {
    before?.(statement);
    if (machine.state.path === false) return;
    execute(machine, statement, scope);
  }
};

const runSwitch = (machine: Machine, node: SwitchStatement, scope: Scope): void => {
  const { state } = machine;
  const subject = machine.evaluate(node.discriminant, scope);
  const entries = node.cases.map(({ test }): Condition => {
    if (!test || state.path === false) return false;
    const equal = isEqual(machine, subject, machine.evaluate(test, scope), {
      module: scope.module,
      node: test,
    });
    const entry = and(state.path, equal);
    state.path = and(state.path, not(equal));
    return entry;
  });
  const unmatched = state.path;
  withTarget(machine, node, "switch", () => {
    for (const { consequent } of node.cases) hoist(machine, consequent, scope);
    state.path = false;
    for (const [at, { test, consequent }] of node.cases.entries()) {
      state.path = or(state.path, test ? (entries[at] as Condition) : unmatched);
      runAll(machine, consequent, scope);
    }
    if (node.cases.every(({ test }) => test)) state.path = or(state.path, unmatched);
  });
};

const runTry = (machine: Machine, { block, handler, finalizer }: TryStatement, scope: Scope): void => {
  const { state, thrown: outer } = machine;
  const entry = state.path;
  if (handler) {
    const thrown: Alternative[] = [];
    machine.thrown = thrown;
    hoist(machine, block.body, scope);
    for (const node of block.body) {
      const site = { module: scope.module, node };
      const { path, risks } = state;
      const throws = state.unknownCondition(site);
      state.path = and(path, not(throws));
      execute(machine, node, scope);
      if (state.risks > risks) thrown.push({ when: and(path, throws), value: symbolic(site, state.traits) });
    }
    machine.thrown = outer;
    const completed = state.path;
    const site = { module: scope.module, node: handler.param ?? handler };
    state.path = thrown.reduce<Condition>((sum, { when }) => or(sum, when), false);
    const traits = thrown.reduce((sum, { value }) => sum | machine.escape(value, "lost", site), state.traits);
    if (handler.param) bind(machine, handler.param, symbolic(site, traits), scope, true);
    execute(machine, handler.body, scope);
    state.path = or(state.path, completed);
  } else execute(machine, block, scope);
  if (!finalizer) return;
  const completed = state.path;
  state.path = entry;
  execute(machine, finalizer, scope);
  state.path = and(state.path, completed);
};

const leave = (machine: Machine, into: Alternative[], value: Value): void => {
  if (machine.state.path !== false) into.push({ when: machine.state.path, value });
  machine.state.path = false;
};

export const execute = (machine: Machine, node: Node, scope: Scope): void => {
  const { state } = machine;
  if (state.path === false || (node as { declare?: boolean }).declare) return;
  switch (node.type) {
    case "ExpressionStatement":
      machine.evaluate(node.expression, scope);
      break;
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) {
        if (init || node.kind !== "var")
          bind(machine, id, init ? machine.evaluate(init, scope) : UNDEFINED, scope, true);
      }
      break;
    case "ReturnStatement":
      leave(
        machine,
        machine.control.returned,
        node.argument ? machine.evaluate(node.argument, scope) : UNDEFINED,
      );
      break;
    case "ThrowStatement":
      leave(machine, machine.thrown, machine.evaluate(node.argument, scope));
      break;
    case "BlockStatement":
    case "StaticBlock":
    case "TSModuleBlock":
      hoist(machine, node.body, scope);
      runAll(machine, node.body, scope);
      break;
    case "IfStatement": {
      const site = { module: scope.module, node: node.test };
      const side = (branch: Node | null) => (): Value => {
        if (branch) execute(machine, branch, scope);
        return UNDEFINED;
      };
      state.branch(
        isTruthy(machine, machine.evaluate(node.test, scope), site),
        site,
        side(node.consequent),
        side(node.alternate),
      );
      break;
    }
    case "ForOfStatement":
    case "ForInStatement":
      runForEach(machine, node, scope);
      break;
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      runLoop(machine, node, scope);
      break;
    case "BreakStatement":
    case "ContinueStatement": {
      const breaks = node.type === "BreakStatement";
      const target = machine.control.targets.findLast(({ labels, kind }) =>
        node.label ? labels.includes(node.label.name) : kind === "loop" || (breaks && kind === "switch"),
      );
      const exit = breaks ? "broken" : "continued";
      if (target) target[exit] = or(target[exit], state.path);
      state.path = false;
      break;
    }
    case "LabeledStatement":
      withTarget(machine, node.body, "block", () => execute(machine, node.body, scope));
      break;
    case "SwitchStatement":
      runSwitch(machine, node, scope);
      break;
    case "TryStatement":
      runTry(machine, node, scope);
      break;
    case "ClassDeclaration":
      if (node.id) declareVariable(machine, node.id, classOf(machine, node, scope), scope);
      break;
    case "ExportNamedDeclaration":
      if (node.declaration) execute(machine, node.declaration, scope);
      break;
    case "TSEnumDeclaration":
      declareEnum(machine, node, scope);
      break;
    case "TSModuleDeclaration":
      if (node.body) declareNamespace(machine, node.id, node.body, scope);
      break;
    case "TSImportEqualsDeclaration":
      declareVariable(machine, node.id, aliased(machine, node.moduleReference, scope), scope);
      break;
    case "TSExportAssignment": {
      const site = { module: scope.module, node };
      setMember(
        machine,
        machine.global("module", site),
        "exports",
        machine.evaluate(node.expression, scope),
        site,
      );
      break;
    }
    default:
      // The start of a `for` may be an expression.
      if (node.type.endsWith("Expression")) machine.evaluate(node, scope);
  }
};

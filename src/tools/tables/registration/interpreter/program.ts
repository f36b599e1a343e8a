import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { isAssigned } from "../../../source/scope.js";
import { isFunction, keyName, methodCall, unwrap, wrapped } from "../../../source/syntax.js";
import { declaredName } from "./compiled.js";
import { callBlindly } from "./escape.js";
import type { Interpreter } from "./interpreter.js";
import { Closure, Instance, optionsOf, Unknown, type Value } from "./values.js";

const nameOf = (node: Node): string | undefined => {
  const { parent } = node;
  if (parent && "key" in parent && "computed" in parent) return keyName(parent.key, parent.computed);
  const target = parent?.type === "AssignmentExpression" ? parent.left : undefined;
  return target?.type === "MemberExpression" ? keyName(target.property, target.computed) : declaredName(node);
};

const calledNames = (modules: Iterable<Module>): Set<string | undefined> => {
  const names = new Set<string | undefined>();
  for (const module of modules) {
    for (const call of module.scopes.calls) {
      if (call.type !== "CallExpression") continue;
      const written = unwrap(call.callee);
      const callee = written.type === "SequenceExpression" ? (written.expressions.at(-1) as Node) : written;
      names.add(
        callee.type === "Identifier" ? callee.name : (methodCall({ ...call, callee } as Node)?.name ?? ""),
      );
    }
  }
  return names;
};

const receiverOf = ({ holder }: Closure): Value => {
  const made = holder?.members.get("constructor");
  return made instanceof Closure
    ? (made.made ?? Object.assign(new Instance(), { prototype: holder, open: true }))
    : (holder ?? new Unknown());
};

/** Code nested too deeply for the call stack is given up, as if it were out of sight. */
const attempt = (run: () => unknown): void => {
  try {
    run();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
};

/** Calls the functions that nothing was seen to call, such as a package's exports, callers first. */
const tryUncalled = (machine: Interpreter, relevant: ReadonlySet<Module>): void => {
  const called = calledNames(relevant);
  const tried = new Set<Node>();
  const tryOut = (closure: Closure): void => {
    tried.add(closure.node);
    const trial = { superseded: false, unordered: closure.escaped || machine.loadsAnyModule };
    machine.trial = trial;
    machine.start++;
    machine.site = { module: closure.scope.module, node: closure.node };
    attempt(() => callBlindly(machine, closure, receiverOf(closure)));
    machine.trial = undefined;
    machine.calls.noteTrial(closure.node, trial);
  };
  const isPending = ({ node, scope }: Closure): boolean =>
    relevant.has(scope.module) && !tried.has(node) && !machine.calls.wasCalled(node);
  const rank = ({ node }: Closure): number => (called.has(nameOf(node)) ? 2 : isFunction(node) ? 1 : 0);

  for (const closure of [...machine.premature]) if (relevant.has(closure.scope.module)) tryOut(closure);
  for (;;) {
    const pending = [...machine.closures.values()].filter(isPending).reverse();
    if (pending.length === 0) return;
    for (const closure of pending.sort((a, b) => rank(a) - rank(b))) if (isPending(closure)) tryOut(closure);
  }
};

/** Whether a use of a router that was not followed could hand it to anything. */
const mayHandOver = (reference: Node): boolean => {
  const { parent } = wrapped(reference);
  if (parent?.type === "MemberExpression")
    return /^(?:handle|fetch|request|listen|call|apply|bind)$/.test(
      keyName(parent.property, parent.computed) ?? "",
    );
  return !isAssigned(reference) && !/^(?:Export|TS|Unary|If|Binary)/.test(parent?.type ?? "");
};

/** Whoever imports a module from outside may serve the routers that it exports. */
export const exposeExports = (machine: Interpreter, module: Module): void => {
  const exports = machine.modules.exportsOf(module);
  const members = exports instanceof Instance && !exports.host ? [...exports.members.keys()] : [];
  for (const key of ["", ...members]) {
    for (const value of optionsOf(key ? machine.member(exports, key) : exports)) {
      if (value instanceof Instance)
        value.host?.escape(key === "" || key === "default" ? undefined : "by name");
    }
  }
};

/** Follows a whole program: the `relevant` modules, importers first, and all their functions. */
export const runProgram = (machine: Interpreter, relevant: readonly Module[]): void => {
  const entries: Module[] = [];
  for (const module of relevant) {
    if (machine.modules.recordOf(module)) continue;
    entries.push(module);
    machine.start++;
    attempt(() => machine.under([machine.facts.fresh()], () => machine.modules.load(module)));
  }
  tryUncalled(machine, new Set(relevant));
  for (const module of entries) exposeExports(machine, module);
  for (const [{ references }, hosts] of machine.holders) {
    if (references.some((each) => !machine.followed.has(each) && mayHandOver(each)))
      for (const host of hosts) host.escape();
  }
};

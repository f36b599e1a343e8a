import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { isFunction, keyName, wrapped } from "../../../source/syntax.js";
import { isAssigned } from "../../../source/target.js";
import { callBlindly } from "./escape.js";
import type { Interpreter } from "./interpreter.js";
import { Closure, Instance, optionsOf, Unknown, type Value } from "./values.js";

/** Any function may hand a router on. But in a bundle they are too many, and routers have names to go by. */
const BUNDLE_SIZE = 200_000;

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
const trialsFor = (machine: Interpreter, registering: ReadonlySet<Module>): (() => void) => {
  const { relevance } = machine;
  const tried = new Set<Node>();
  const tryOut = (closure: Closure): void => {
    tried.add(closure.node);
    const trial = {
      superseded: false,
      unordered:
        closure.escaped || (machine.computedImports.size > 0 && machine.entries.has(closure.scope.module)),
    };
    machine.trial = trial;
    machine.timeline = [machine.facts.fresh()];
    machine.site = { module: closure.scope.module, node: closure.node };
    attempt(() => callBlindly(machine, closure, receiverOf(closure)));
    machine.trial = undefined;
    machine.calls.noteTrial(closure.node, trial);
  };
  const isPending = ({ node, scope: { module } }: Closure): boolean =>
    (relevance.leadsToRoutes(node) || (registering.has(module) && module.text.length < BUNDLE_SIZE)) &&
    !tried.has(node) &&
    !machine.calls.wasCalled(node);
  const rank = ({ node }: Closure): number =>
    !relevance.leadsToRoutes(node) ? 3 : relevance.seemsCalled(node) ? 2 : isFunction(node) ? 1 : 0;

  let known = 0;
  return () => {
    for (;;) {
      const made = [...machine.closures.values()].slice(known);
      known += made.length;
      const early = [...machine.premature].filter(
        ({ node }) => relevance.leadsToRoutes(node) && !tried.has(node),
      );
      machine.premature.clear();
      if (made.length + early.length === 0) return;
      for (const closure of early) tryOut(closure);
      const pending = made.filter(isPending).reverse();
      for (const closure of pending.sort((a, b) => rank(a) - rank(b)))
        if (isPending(closure)) tryOut(closure);
    }
  };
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

/** Follows a whole program: the `leading` modules from their entries on, and all their functions. */
export const runProgram = (
  machine: Interpreter,
  { entries, leading, registering }: Record<"entries" | "leading" | "registering", readonly Module[]>,
): void => {
  const tryUncalled = trialsFor(machine, new Set(registering));
  const start = (module: Module): void => {
    if (machine.modules.recordOf(module)) return;
    machine.entries.add(module);
    machine.site = { module, node: module.program };
    machine.timeline = [machine.facts.fresh()];
    attempt(() => machine.under([machine.facts.fresh()], () => machine.modules.load(module)));
  };
  for (const module of entries) start(module);
  tryUncalled();
  // What is left is imported in a circle, or only by code that was not followed.
  for (const module of leading) {
    if (machine.modules.recordOf(module)) continue;
    start(module);
    tryUncalled();
  }
  for (const module of machine.entries) exposeExports(machine, module);
  for (const [{ references }, hosts] of machine.holders) {
    if (references.some((each) => !machine.followed.has(each) && mayHandOver(each)))
      for (const host of hosts) host.escape();
  }
};

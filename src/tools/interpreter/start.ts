import type { ImportGraph } from "../source/graph.js";
import type { Module } from "../source/module.js";
import type { Interpreter } from "./interpreter.js";
import { type Condition, newCondition, or } from "./state/condition.js";

/**
 * Runs the top of each module. With several entry points it is unknown which of them run together, so what
 * one does to another's objects holds only under the condition that it is loaded.
 */
export const startProgram = (machine: Interpreter, graph: ImportGraph, given: readonly Module[]): void => {
  const { modules, state } = machine;
  const reached = new Map(
    given
      .filter((module) => !graph.importers.has(module))
      .map((entry) => [entry, graph.reach([entry], "imports")]),
  );
  // The largest first: an import by an unknown name in it may load the others.
  const entries = [...reached].sort(([, a], [, b]) => b.size - a.size).map(([entry]) => entry);
  const loadedIf = new Map<Module, Condition>();
  const isLoaded = (module: Module): Condition => newCondition({ module, node: module.program }, 0);
  for (const entry of entries.length > 1 ? entries : []) {
    const runs = isLoaded(entry);
    for (const module of reached.get(entry) ?? [])
      loadedIf.set(module, or(loadedIf.get(module) ?? false, runs));
  }
  Object.assign(modules, { entries, loadedIf });
  for (const module of [...entries, ...given]) {
    if (modules.instances.has(module)) continue;
    state.path = true;
    modules.run(module, entries.includes(module) || entries.length === 0 || isLoaded(module));
  }
  machine.started = true;
};

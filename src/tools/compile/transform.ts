import type { SourceMap } from "magic-string";
import { Evaluator } from "../evaluation/evaluate.js";
import { printable } from "../printable.js";
import { findChains } from "../source/chain.js";
import { isSourceFile, type Module } from "../source/module.js";
import { isInstalled, Project } from "../source/project.js";
import { type Obstacle, type Plan, planOf } from "./plan.js";
import { rewrite } from "./rewrite.js";
import { type Loader, runtimeImport } from "./runtime-import.js";

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap;
}

/** Whether a file is the project's own source. */
export const isCompilable = (file: string): boolean => isSourceFile(file) && !isInstalled(file);

const noteOn = (module: Module, outcome: Plan | Obstacle): string => {
  const node = "reason" in outcome ? outcome.node : outcome.root;
  const { line, column } = module.lines.position(node.start);
  const excerpt = module.text.slice(node.start, Math.min(node.end, node.start + 60)).replace(/\s+/g, " ");
  const what = "reason" in outcome ? `left as it is: ${outcome.reason}: ${excerpt}` : "compiled";
  return printable(`routecase: ${module.file}:${line}:${column} ${what}`);
};

/** The module with its route expressions compiled, or `undefined` if it has none that can be. */
export const transform = (
  file: string,
  text: string,
  loader: Loader,
  verbose: boolean,
): Transformed | undefined => {
  if (!/\.\s*with\b/.test(text)) return undefined;
  // A project of its own for each file, since a watcher may have seen the others change.
  const project = new Project();
  const module = project.open(file, text);
  const evaluator = new Evaluator(project);
  const outcomes = findChains(module).flatMap((chain) => planOf(chain, module, evaluator) ?? []);
  if (verbose) for (const outcome of outcomes) console.error(noteOn(module, outcome));
  const plans = outcomes.filter((outcome): outcome is Plan => !("reason" in outcome));
  if (plans.length === 0) return undefined;
  const output = rewrite(module, plans, runtimeImport(module, loader));
  const map = output.generateMap({ source: file, includeContent: true, hires: "boundary" });
  return { code: output.toString(), map };
};

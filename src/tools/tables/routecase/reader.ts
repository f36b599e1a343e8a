import type { Evaluator } from "../../evaluation/evaluate.js";
import type { SourceNode } from "../../evaluation/value.js";
import type { Project } from "../../source/project.js";
import type { Program } from "./program.js";

/** Holds the program for callers that do not use `readProgram` yet. */
export class Reader {
  readonly project: Project;
  program: Program = { roots: [], escapes: [], gaps: [], starts: [] };

  constructor({ project }: Evaluator) {
    this.project = project;
  }

  get origins(): readonly SourceNode[] {
    return this.program.starts;
  }
}

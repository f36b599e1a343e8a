import type { Module } from "../../source/module.js";
import type { Project } from "../../source/project.js";
import { importedTypeOf } from "./declared.js";
import type { Framework } from "./framework.js";
import { Imports } from "./imports.js";
import { Interpreter } from "./interpreter/interpreter.js";
import { runProgram } from "./interpreter/program.js";
import { Relevance } from "./interpreter/relevance.js";
import type { Value } from "./interpreter/values.js";
import { loadingPolicy } from "./loading.js";
import { Packages } from "./packages.js";

export type FrameworkReader = (machine: Interpreter, packages: Packages) => Framework;

/** Follows the program in these modules, and gives the frameworks with all that it registers. */
export const readFrameworks = (
  project: Project,
  modules: readonly Module[],
  readers: readonly FrameworkReader[],
): Framework[] => {
  const imports = new Imports(project);
  const survey = imports.survey(modules);
  const relevant = [...new Set([...survey.leading, ...survey.registering])];
  const mayLoad = loadingPolicy(relevant);
  const ask = (question: (framework: Framework) => Value): Value => {
    for (const framework of frameworks) {
      const answer = question(framework);
      if (answer) return answer;
    }
    return undefined;
  };
  const machine = new Interpreter(
    {
      imported(specifier, importer) {
        const found = imports.find(specifier, importer);
        return found && "module" in found && !mayLoad(found.module, importer) ? "unread" : found;
      },
      package: (specifier, importer) => ask((framework) => framework.package(specifier, importer)),
      bundled: (node, module) => ask((framework) => framework.bundled(node, module)),
      declared(parameter, module) {
        const type = importedTypeOf(parameter, module);
        return type && ask((framework) => framework.declared(type, module));
      },
    },
    new Relevance(relevant),
  );
  const packages = new Packages();
  const frameworks: Framework[] = readers.map((reader) => reader(machine, packages));
  runProgram(machine, survey);
  return frameworks;
};

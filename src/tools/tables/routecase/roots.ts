import type { Module } from "../../source/module.js";
import { type Program, readProgram } from "./program.js";
import type { Reader } from "./reader.js";

export const rootsIn = (reader: Reader, modules: readonly Module[]): Program["roots"] => {
  reader.program = readProgram(reader.project, modules);
  return reader.program.roots;
};

export const programOf = (app: { reader: Reader } | { program: Program }): Program =>
  "program" in app ? app.program : app.reader.program;

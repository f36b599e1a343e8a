import { readFileSync, statSync } from "node:fs";
import { printable } from "../../printable.js";
import { replaceFile } from "../../replace-file.js";
import { decode, encode } from "../../source/decode.js";
import { Module } from "../../source/module.js";
import type { Application } from "../application.js";
import type { Checked } from "../check.js";
import type { Diagnostic, Failure } from "../diagnostic.js";
import { whyLeft } from "./reasons.js";
import { planFor } from "./reorder.js";
import { editsFor, type Move } from "./rewrite.js";

/** Replaces a file whole or not at all, in the encoding that it had. */
const overwrite = ({ file, text: before }: Module, text: string): void => {
  const { encoding, invalidAt, text: current } = decode(readFileSync(file));
  if (invalidAt !== undefined) throw new Error("it has bytes that are not valid UTF-8 or UTF-16");
  if (current !== before) throw new Error("it has changed since it was read");
  if ((statSync(file).mode & 0o200) === 0) throw new Error("it is read-only");
  replaceFile(file, encode(text, encoding));
};

/** The text with these moves made, unless one would not survive the rewriting. */
const rewritten = (module: Module, moves: readonly Move[]): string | undefined => {
  const edits = editsFor(module, moves)?.sort((a, b) => b.start - a.start) ?? [];
  let text = module.text;
  let limit = text.length;
  for (const { start, end, text: replacement } of edits) {
    // A chain inside a handler of another is left for the next round.
    if (end > limit) continue;
    text = text.slice(0, start) + replacement + text.slice(end);
    limit = start;
  }
  return edits.length > 0 && !new Module(module.file, text).problem ? text : undefined;
};

/** What one round of fixing did. */
export interface Fixed {
  readonly changed: readonly string[];
  readonly failures: readonly Failure[];
  /** For each hidden case that stays, a sentence that says why. */
  readonly reasons: ReadonlyMap<Diagnostic, string>;
}

/** Moves hidden cases up in the files that were asked for. */
export const fix = (app: Application, { findings }: Checked): Fixed => {
  const modules = new Set(app.modules);
  const wanted = [...findings.values()].filter(
    (finding) =>
      finding.kind === "unreachable" && modules.has(finding.placements[0]?.case.at.module as Module),
  );
  const { moves, left } = planFor(app.roots, wanted, app.project.modules);
  const reasons = new Map<Diagnostic, string>();
  for (const [diagnostic, finding] of findings) {
    const at = finding.kind === "unreachable" ? finding.placements[0]?.case.at : undefined;
    const hindrance = at && left.get(at);
    if (hindrance) reasons.set(diagnostic, printable(whyLeft(app, at, hindrance)));
  }
  const changed: string[] = [];
  const failures: Failure[] = [];
  for (const module of new Set(moves.map(({ moved }) => moved.module))) {
    const file = app.relative(module.file);
    const text = rewritten(
      module,
      moves.filter((move) => move.moved.module === module),
    );
    if (text === undefined) continue;
    try {
      overwrite(module, text);
      changed.push(file);
    } catch (error) {
      failures.push({ file, message: `--fix left it as it was: ${(error as Error).message}` });
    }
  }
  return { changed, failures, reasons };
};

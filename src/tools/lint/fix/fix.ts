import { chmodSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { decode, encode } from "../../source/decode.js";
import { Module } from "../../source/module.js";
import type { Application } from "../application.js";
import type { Checked } from "../check.js";
import type { Failure } from "../diagnostic.js";
import { type Move, movesFor } from "./reorder.js";
import { editsFor } from "./rewrite.js";

/** Replaces a file whole or not at all, in the encoding that it had. */
const overwrite = ({ file, text: before }: Module, text: string): void => {
  const target = realpathSync.native(file);
  const { encoding, invalidAt, text: current } = decode(readFileSync(target));
  if (invalidAt !== undefined) throw new Error("it has bytes that are not valid UTF-8 or UTF-16");
  if (current !== before) throw new Error("it has changed since it was read");
  const { mode } = statSync(target);
  if ((mode & 0o200) === 0) throw new Error("it is read-only");
  const draft = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, encode(text, encoding));
    chmodSync(draft, mode);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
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

/** Moves hidden cases up in the files that were asked for, and gives the files that it changed. */
export const fix = (app: Application, { findings }: Checked): { changed: string[]; failures: Failure[] } => {
  const modules = new Set(app.modules);
  const wanted = [...findings.values()].filter(
    (finding) =>
      finding.kind === "unreachable" && modules.has(finding.placements[0]?.case.at.module as Module),
  );
  const moves = movesFor(app.roots, wanted);
  const changed: string[] = [];
  const failures: Failure[] = [];
  for (const module of new Set(moves.map(({ moved }) => moved.module))) {
    const file = app.relative(module.file);
    const text = rewritten(
      module,
      moves.filter((move) => move.moved.module === module && editsFor(module, [move])),
    );
    if (text === undefined) continue;
    try {
      overwrite(module, text);
      changed.push(file);
    } catch (error) {
      failures.push({ file, message: `--fix left it as it was: ${(error as Error).message}` });
    }
  }
  return { changed, failures };
};

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { lint } from "routecase/lint";
import { programOf } from "./program.ts";
import { runsOf } from "./run.ts";

/** Lints and runs the program of a seed. Gives where the two disagree, and counts into `totals`. */
export const compare = async (seed, totals) => {
  const draft = programOf(seed);
  const { sources } = draft;
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "route-lint-")));
  try {
    for (const [name, text] of Object.entries(sources)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    const { diagnostics, failures } = lint(["."], { cwd: folder });
    const runs = await runsOf(draft, folder);
    const caseAt = ({ file, line, column }) => {
      const text = sources[file].split("\n")[line - 1];
      return text.startsWith("with", column - 1) ? /\/\* (\w+) \*\//.exec(text)?.[1] : undefined;
    };
    const of = (rule) => diagnostics.filter((each) => each.rule === rule).map(caseAt);
    const [errors, notes] = [of("unreachable-case"), of("unanalyzed-case")];
    // Such a note is on routes that could not be followed, and stands for all that they hold or hide.
    const hasGap = notes.includes(undefined) || notes.includes("mount");
    const faults = [
      ...failures.map(({ message }) => message),
      ...of("invalid-pattern"),
      ...of("non-exhaustive"),
    ];
    const isPlain = !draft.opaque && draft.settings.size === 0;
    if (isPlain && notes.length > 0) faults.push("a note in a program that hides nothing from the linter");
    if (!draft.opaque && hasGap) faults.push("routes that should have been followed");
    for (const { id } of draft.cases) {
      const live = runs.some((run) => run.live.has(id));
      const dead = runs.some((run) => run.dead.has(id));
      const verdict = errors.includes(id) ? "proved" : notes.includes(id) || hasGap ? "noted" : "silent";
      if (live && verdict === "proved") faults.push(`${id} answers, but is called unreachable`);
      if (dead && verdict === "silent") faults.push(`${id} is dead, without a report or a note`);
      totals.cases++;
      if (dead) totals[live ? "deadAtTimes" : "dead"]++;
      if (dead && verdict === "proved") totals.proved++;
    }
    totals.programs++;
    totals.files += Object.keys(sources).length;
    return faults.map((fault) => `seed ${seed}: ${fault}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
};

export const noTotals = () => ({ programs: 0, files: 0, cases: 0, dead: 0, proved: 0, deadAtTimes: 0 });

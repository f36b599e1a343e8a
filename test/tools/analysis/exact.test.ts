import fc from "fast-check";
import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { runnerOf, sweeperOf } from "./support/brute-force.js";
import { applications, sourceOf } from "./support/tables.js";

const TABLES = Number(process.env.LINT_TABLES ?? 2000);
const SEED = Number(process.env.LINT_SEED ?? 4);

const takerOf = ({ ran, stopped }) => stopped ?? Number.parseInt(ran.at(-1), 10);

/** Whether any request reaches the last of these cases, in a table of their own. */
const reachesLast = (application, cases, sweep) => {
  const send = runnerOf({ ...application, tables: [{ cases, end: "otherwise" }] });
  return sweep(send).some((result) => takerOf(result) === cases.length + 3);
};

const only = (example) => (send) => [send(example)];

const checkExample = ({ rule, line, message, related, example }, send) => {
  // Such an example needs the token that `verify` accepts.
  const granted = message.includes("if a guard") && {
    headers: { ...example.headers, authorization: "Bearer good" },
  };
  const result = send({ ...example, ...granted });
  const lines = related.map((other) => other.line);
  if (rule === "non-exhaustive") expect(result.missed, message).toBe(true);
  else if (rule === "guard-falls-through") expect(result.ran.at(-1), message).toMatch(`${lines[0]}.`);
  else {
    const winner = Number(/goes to line (\d+)/.exec(message)?.[1]);
    if (!winner) return;
    expect(lines, `line ${line}`).toContain(winner);
    expect([result.stopped, ...result.ran.map((id) => Number.parseInt(id, 10))], message).toContain(winner);
  }
};

const checkCover = (application, cases, { line, related, example, message }, sweep) => {
  const at = (wanted) => cases.find((written) => written.line === wanted);
  const cover = related.map((other) => at(other.line));
  expect(reachesLast(application, [...cover, at(line)], sweep), message).toBe(false);
  for (const spared of cover) {
    const others = cover.filter((other) => other !== spared);
    expect(reachesLast(application, [...others, at(line)], sweep), message).toBe(true);
  }
  expect(reachesLast(application, [{ patterns: at(line).patterns }], only(example)), message).toBe(true);
};

const compare = (application, counts) => {
  const { text, cases } = sourceOf(application, false);
  const { diagnostics, summary, failures } = lint([], { sources: { "generated.js": text } });
  expect({ failures, unanalyzed: summary.unanalyzed }).toEqual({ failures: [], unanalyzed: 0 });
  const ties = diagnostics.filter(({ message }) => message.includes("equally specific"));
  let send: ReturnType<typeof runnerOf>;
  try {
    send = runnerOf(application);
  } catch (error) {
    expect(error.message).toContain("equally specific");
    expect(diagnostics.map(({ severity }) => severity)).toContain("error");
    counts.ties++;
    return;
  }
  // The router looks for ties by sampling, and may miss one that is proved here.
  if (ties.length > 0) {
    for (const { line, related, example } of ties) {
      for (const each of cases.filter(
        (written) => written.line === line || written.line === related[0].line,
      )) {
        expect(reachesLast({ form: "match" }, [{ patterns: each.patterns }], only(example))).toBe(true);
      }
    }
    counts.ties++;
    return;
  }

  const sweep = sweeperOf(application);
  const results = sweep(send);
  const served = new Set(results.flatMap(({ ran }) => ran));
  const reached = new Set([...served, ...results.map(({ stopped }) => `${stopped}.0`)]);
  const idsOf = (line) =>
    (cases.find((written) => written.line === line)?.patterns ?? [0]).map((_, at) => `${line}.${at}`);
  const reported = new Set();
  for (const diagnostic of diagnostics) {
    const { rule, line, message, example } = diagnostic;
    if (example) checkExample(diagnostic, send);
    if (rule !== "unreachable-case" && rule !== "invalid-pattern") continue;
    const alternative = /^Pattern (\d)/.exec(message)?.[1];
    for (const id of alternative ? [`${line}.${alternative - 1}`] : idsOf(line)) {
      expect((rule === "invalid-pattern" ? served : reached).has(id), `false report: ${message}`).toBe(false);
      reported.add(id);
    }
  }
  const dead = cases.flatMap(({ line }) => idsOf(line)).filter((id) => !reached.has(id));
  expect(
    dead.filter((id) => !reported.has(id)),
    "missed",
  ).toEqual([]);
  if (results.some(({ missed }) => missed))
    expect(diagnostics.map(({ rule }) => rule)).toContain("non-exhaustive");

  const whole = diagnostics.find(
    ({ rule, line, message }) =>
      rule === "unreachable-case" &&
      !message.startsWith("Pattern") &&
      cases.some((written) => written.line === line),
  );
  if (whole && !["nested", "specific"].includes(application.form))
    checkCover(application, cases, whole, sweep);
  counts.patterns += cases.flatMap(({ patterns }) => patterns).length;
  counts.dead += dead.length;
  counts.requests += results.length;
};

test("verdicts on random tables are those of brute force through the matcher, with real examples and minimal covers", {
  timeout: 120_000 + TABLES * 100,
}, () => {
  const counts = { tables: TABLES, patterns: 0, dead: 0, ties: 0, requests: 0 };
  const holds = fc.property(applications, (application) => {
    try {
      compare(application, counts);
    } catch (error) {
      error.message += `\n${sourceOf(application, false).text}`;
      throw error;
    }
  });
  fc.assert(holds, { seed: SEED, numRuns: TABLES });
  if (process.env.LINT_TABLES) console.log(counts);
  // Tables where nothing or everything is dead would prove little.
  expect(counts.dead / counts.patterns).toBeGreaterThan(0.15);
  expect(counts.dead / counts.patterns).toBeLessThan(0.7);
});

import fc from "fast-check";
import { lint, lintRoutes } from "routecase/lint";
import { expect } from "vitest";
import { routesOf, runnerOf, sweeperOf } from "./brute-force.js";
import { applications, sourceOf } from "./tables.js";

const takerOf = ({ ran, stopped }) => stopped ?? Number.parseInt(ran.at(-1), 10);

/** Whether any request reaches the last of these cases, in a table of their own. */
const reachesLast = (application, cases, sweep) => {
  const send = runnerOf({ ...application, tables: [{ cases, end: "otherwise" }] });
  return sweep(send).some((result) => takerOf(result) === cases.length + 3);
};

const only = (example) => (send) => [send(example)];

const granted = ({ headers = {}, ...rest }) =>
  [headers.authorization, headers.authorization?.replace(/\S+$/, "good")].flatMap((authorization) =>
    [headers["x-key"], headers["x-key"] && "good"].map((key) => ({
      ...rest,
      headers: { ...headers, ...(authorization && { authorization }), ...(key && { "x-key": key }) },
    })),
  );

const checkExample = ({ rule, line, message, related, example }, send) => {
  // Such an example needs credentials that `verify` accepts.
  const needsMore = /if a guard|can refuse/.test(message);
  const results = (needsMore ? granted(example) : [example]).map(send);
  const [result] = results;
  const lines = related.map((other) => other.line);
  if (rule === "non-exhaustive")
    expect(
      results.map(({ missed }) => missed),
      message,
    ).toContain(true);
  else if (rule === "guard-falls-through") expect(results.map(takerOf), message).toContain(lines[0]);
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

const DEAD = /^(?:unreachable-case|invalid-pattern)$/;

/** Compares `lintRoutes` on running tables with the command on their source. */
export const compareRunning = async (tables, seed) => {
  // Running routes do not show what is in ts-pattern's combinators, nor that a function always passes.
  const readable = applications
    .map((application) => ({ application, text: sourceOf(application, false).text }))
    .filter(
      ({ application, text }) =>
        /match|nested/.test(application.form) && !/P\.(?:union|not)|recover|keyed\b[^ ]/.test(text),
    );
  const deadIn = ({ diagnostics }) =>
    diagnostics
      .flatMap(({ rule, message }) => (DEAD.test(rule) ? message.split(/ is unreachable|\. /)[0] : []))
      .sort();
  let dead = 0;
  const holds = fc.asyncProperty(readable, async ({ text }) => {
    const expected = deadIn(lint([], { sources: { "generated.js": text } }));
    expect(deadIn(await lintRoutes(routesOf(text))), text).toEqual(expected);
    dead += expected.length;
  });
  await fc.assert(holds, { seed, numRuns: tables, endOnFailure: true });
  expect(dead).toBeGreaterThan(tables / 4);
};

/** Compares the linter with brute force on this many random tables. */
export const compareOn = (tables, seed) => {
  const counts = { tables, patterns: 0, dead: 0, ties: 0, requests: 0 };
  const holds = fc.property(applications, (application) => {
    try {
      compare(application, counts);
    } catch (error) {
      error.message += `\n${sourceOf(application, false).text}`;
      throw error;
    }
  });
  fc.assert(holds, { seed, numRuns: tables, endOnFailure: !process.env.LINT_SHRINK });
  if (process.env.LINT_TABLES) console.log(counts);
  // Tables where nothing or everything is dead would prove little.
  expect(counts.dead / counts.patterns).toBeGreaterThan(0.15);
  expect(counts.dead / counts.patterns).toBeLessThan(0.7);
};

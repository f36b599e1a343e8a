// The truth about an application, from the real matcher alone.
import * as routecase from "routecase";
import { match as tsMatch } from "ts-pattern";
import { FIELDS, NAMES, PARTS, patternText, sourceOf } from "./tables.js";

const evaluate = (body, spy?) =>
  new Function(`{ ${NAMES} }`, "tsMatch", "spy", body)(routecase, tsMatch, spy);

const FRAGMENTS = [
  ...[
    "",
    "a",
    "b",
    "A",
    "z",
    "7",
    "2024",
    "true",
    "false",
    "-",
    ".",
    ".md",
    "9007199254740992",
    "9".repeat(310),
  ],
  ...["2024-02-29", "00000000-0000-0000-0000-000000000000", "a0000000-0000-0000-0000-000000000000"],
  ...["b0000000-0000-0000-0000-000000000000", "/..", "1", "8888"],
];
const TEXTS = FRAGMENTS.flatMap((a) =>
  FRAGMENTS.flatMap((b) => FRAGMENTS.flatMap((c) => ["", ".md", "/.."].map((d) => a + b + c + d))),
);

const CLIMBING = 'rest.string("$")';
const KINDS = [...PARTS, CLIMBING];
const PATHS = KINDS.map((part) => evaluate(`return ${patternText({ method: "GET", parts: [part] })}[1]`));
/** For each way in which the parts can agree and differ on a segment, one such segment. */
const CLASSES = [
  ...new Map(
    [...new Set(TEXTS)]
      .filter((text) => !/^\.{0,2}$/.test(text))
      .sort((a, b) => b.length - a.length)
      .map((text) => [PATHS.map((path) => Number(path.read([text]) !== undefined)).join(""), text]),
  ),
];

const segmentsFor = (parts) => {
  const asked = [...parts].map((part) => KINDS.indexOf(part));
  const distinct = new Map(
    CLASSES.map(([verdicts, text]) => [asked.map((at) => verdicts[at]).join(""), text]),
  );
  return [...distinct.values()].map(encodeURIComponent);
};

const pathsFor = ({ form, tables }) => {
  const shifts = (index) => (form === "nested" && index === 0 ? [0, 1] : [0]);
  const columns = [];
  const patterns = tables.flatMap(({ cases }) => cases.flatMap((written) => written.patterns));
  tables.forEach(({ cases }, index) => {
    for (const { parts } of cases.flatMap((written) => written.patterns)) {
      for (const shift of shifts(index)) {
        for (let at = 0; at < shift + parts.length; at++) columns[at] ??= new Set();
        parts.forEach((part, at) => columns[shift + at].add(part));
      }
    }
  });
  // Past the longest pattern only a rest looks, and one more segment shows all that it can tell apart.
  const climbing = patterns.some(({ rest }) => rest === CLIMBING) ? [CLIMBING] : [];
  let level = [""];
  const paths = ["/"];
  for (const parts of [...columns, [], ...(form === "nested" && columns.length === 0 ? [[]] : [])]) {
    const segments = segmentsFor([...parts, ...climbing]);
    level = level.flatMap((path) => segments.map((segment) => `${path}/${segment}`));
    paths.push(...level);
  }
  return paths;
};

const made = new Map();

const requestOf = (method, path, headers = {}) => {
  const key = `${method} ${path} ${Object.entries(headers)}`;
  if (made.size > 50_000) made.clear();
  if (!made.has(key)) made.set(key, routecase.request(method, path, { headers }));
  return made.get(key);
};

/** A request for every way through the application that has no empty segment. */
export const requestsFor = (application) => {
  const guards = application.tables.flatMap(({ cases }) => cases.map(({ guard }) => guard)).join();
  let variants = [{ search: "", headers: {} }];
  for (const field of application.fields.map((index) => FIELDS[index])) {
    if (!field.filters.some((filter) => guards.includes(filter))) continue;
    variants = variants.flatMap((base) =>
      [{}, ...field.variants].map((more) => ({
        ...base,
        ...more,
        headers: { ...base.headers, ...more.headers },
      })),
    );
  }
  return pathsFor(application).flatMap((path) =>
    ["GET", "HEAD", "PUT", "POST"].flatMap((method) =>
      variants.map(({ search, headers }) => requestOf(method, path + search, headers)),
    ),
  );
};

/**
 * Gives a function that sends a request, and tells which handlers ran, as "line.alternative"; the line of a
 * guard that answered it; and whether no case took it. @throws for an order-free table with a tie.
 */
export const runnerOf = (application) => {
  let ran = [];
  let judging: number | undefined;
  const spy = {
    guard: (line) => {
      judging = line;
      return {};
    },
    handler: (line, alternative) => {
      judging = undefined;
      ran.push(`${line}.${alternative}`);
    },
  };
  const routes = evaluate(sourceOf(application, true).text, spy);
  return (sent) => {
    ran = [];
    judging = undefined;
    try {
      routes(Array.isArray(sent) ? sent : requestOf(sent.method, sent.path, sent.headers));
    } catch (error) {
      if (error instanceof routecase.NonExhaustiveError) return { ran, missed: true };
      if (!error.rejection) throw error;
    }
    return { ran, stopped: judging };
  };
};

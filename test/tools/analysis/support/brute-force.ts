// The truth about an application, from the real matcher alone.
import * as routecase from "routecase";
import { match as tsMatch } from "ts-pattern";
import { FIELDS, NAMES, PARTS, patternText, sourceOf } from "./tables.js";

const evaluate = (body, spy?) =>
  new Function(`{ ${NAMES} }`, "tsMatch", "spy", body)(routecase, tsMatch, spy);

/** The routes that this source exports. */
export const routesOf = (text) =>
  evaluate(text.replace(/^import .*/, "").replace("export default", "return"));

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
  ...["b0000000-0000-0000-0000-000000000000", "/..", "1", "8888", "T00:00:00Z", "T00:00:00.1Z"],
  ...["aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa", "bbbbbbbb-bbbb-bbbb-bbbb-bbbbbbbbbbbb"],
];
const TEXTS = FRAGMENTS.flatMap((a) =>
  FRAGMENTS.flatMap((b) => FRAGMENTS.flatMap((c) => ["", ".md", "/.."].map((d) => a + b + c + d))),
);

const CLIMBING = 'rest.string("$")';
const KINDS = [...PARTS, CLIMBING];
const PATTERNS = KINDS.map((part) => evaluate(`return ${patternText({ method: "GET", parts: [part] })}`));
/** Which of the parts take this segment, as a row of 0 and 1. */
const takersOf = (text) => {
  const req = routecase.request("GET", `/${encodeURIComponent(text)}`);
  return PATTERNS.map((pattern) =>
    routecase
      .match(req)
      .with(pattern, () => 1)
      .otherwise(() => 0),
  ).join("");
};
/** For each way in which the parts can agree and differ on a segment, one such segment. */
const CLASSES = [
  ...new Map(
    [...new Set(TEXTS)]
      .filter((text) => !/^\.{0,2}$/.test(text))
      .sort((a, b) => b.length - a.length)
      .map((text) => [takersOf(text), text]),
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
        for (const [at, part] of parts.entries()) columns[shift + at].add(part);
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

const { signal } = new AbortController();
const made = new Map();

const requestOf = ({ method, path, headers }) => {
  const key = `${method} ${path} ${headers ? Object.entries(headers) : ""}`;
  if (made.size > 5000) made.clear();
  if (!made.has(key)) made.set(key, routecase.request(method, path, { headers, signal }));
  return made.get(key);
};

// One miss serves for all: working out each one's `Allow` would be most of the run.
const miss = routecase.unmatched(routecase.request("GET", "/"));

/**
 * Gives a function that sends a request, and tells which handlers ran, as "line.alternative"; whether any
 * guard did; the line of one that answered; and whether no case took it.
 * @throws for an order-free table with a tie.
 */
export const runnerOf = (application) => {
  let result: { ran: string[]; guarded?: boolean; stopped?: number; missed?: boolean };
  const spy = {
    miss,
    guard: (line) => {
      result.guarded = true;
      result.stopped = line;
      return {};
    },
    handler: (line, alternative) => {
      result.stopped = undefined;
      result.ran.push(`${line}.${alternative}`);
    },
    missed: () => {
      result.stopped = undefined;
      result.missed = true;
    },
  };
  const routes = evaluate(sourceOf(application, true).text, spy);
  return (sent) => {
    result = { ran: [] };
    try {
      routes(requestOf(sent));
    } catch (error) {
      // Under ts-pattern a required filter throws its rejection.
      if (!error.rejection) throw error;
    }
    return result;
  };
};

/** Gives a function that sends a request for every way through the application that has no empty segment. */
export const sweeperOf = (application) => {
  const { text } = sourceOf(application, true);
  let variants = [{ search: "", headers: {} }];
  for (const field of application.fields.map((index) => FIELDS[index])) {
    if (!field.filters.some((filter) => text.slice(text.indexOf("const table")).includes(filter))) continue;
    variants = variants.flatMap((base) =>
      [{}, ...field.variants].map((more) => ({
        ...base,
        ...more,
        ...(base.search && more.search && { search: `${base.search}&${more.search.slice(1)}` }),
        headers: { ...base.headers, ...more.headers },
      })),
    );
  }
  const methods = [
    "GET",
    "POST",
    ...(/HEAD|\["GET"/.test(text) ? ["HEAD"] : []),
    ...(text.includes("PUT") ? ["PUT"] : []),
  ];
  const paths = pathsFor(application);
  return (send) =>
    paths.flatMap((path) =>
      methods.flatMap((method) => {
        const plain = send({ method, path });
        // Nothing but a guard reads the query or the headers.
        const others = plain.guarded ? variants.slice(1) : [];
        return [
          plain,
          ...others.map(({ search, headers }) => send({ method, path: path + search, headers })),
        ];
      }),
    );
};

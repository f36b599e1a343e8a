// Random tables, as source text, and requests that have a fair chance to hit them.
import fc from "fast-check";

const WORDS = ["a", "b", "ab", "7", "a.md", "é", "a b", "a%b"];
const SEGMENTS = [
  "a",
  "a",
  "b",
  "b",
  "ab",
  "7",
  "7",
  "-07",
  "1.5",
  "true",
  "a.md",
  "%C3%A9",
  "a%20b",
  "a%25b",
];
const ODD_SEGMENTS = ["", "%61", "a%2Fb", "..%2Fa", ".a", "..", "%2e", "%E9", "abc"];

const literal = fc.constantFrom("a", "b", ...WORDS).map((word) => () => JSON.stringify(word));

const taking = fc.constantFrom(
  ...["string", "string", "int", "int", "number", "bigint", "stem", "boolean"].map(
    (type) => (name) => `param.${type}("${name}")`,
  ),
  (name) => `param.oneOf("${name}", ["a", "7"])`,
  (name) => `param.regex("${name}", /[ab]+/)`,
  (name) =>
    `param.custom("${name}", (text) => (log("custom", text), text.length === 1 ? some([text]) : none))`,
  (name) => `segment(param.string("${name}"), ".md")`,
);

const ending = fc.constantFrom([], [], [], [], ["rest()"], ['rest("r")'], ['rest.string("r")']);

const pathPattern = fc
  .tuple(fc.array(fc.oneof(literal, taking), { maxLength: 3 }), ending)
  .map(([parts, end]) => `path(${[...parts.map((part, at) => part(`p${at}`)), ...end]})`);

const methodPattern = fc.constantFrom(
  ...["GET", "GET", "GET", "POST", "POST", "HEAD", "ANY", "OPTIONS", 'method("GET", "PROPFIND")'],
  ...['"GET"', "P._", "P.union(GET, POST)", "P.not(GET)"],
);

const pattern = fc.tuple(methodPattern, pathPattern).map(([method, path]) => `[${method}, ${path}]`);

const logging = (test) => (at) => `(req) => (log("guard", ${at}), ${test})`;

/** Guards that both `match`es take. */
export const plainGuards = [logging("true"), logging("false"), logging('req.header("x") === "1"')];

export const allGuards = [
  ...plainGuards,
  (at) => `async (req, values) => (log("async", ${at}, values), req.header("x") === "1")`,
  () => 'query.int("q")',
  () => 'query.int("q").required()',
  () => 'header.is("x", "1")',
  () => 'accepts("text/html")',
  (at) => `bearer(async (token) => (log("verify", ${at}), token === "ok" ? { at: ${at} } : undefined))`,
  (at) => `filter(() => (log("filter", ${at}), reject(403, "case ${at}")))`,
  // Its expression is evaluated for each request.
  (at) => `[(req) => (log("picked", ${at}), req.header("x") !== "1")][0]`,
];

const HANDLERS = [
  // For a pattern that selects nothing, ts-pattern hands over the request.
  (at) => `(values, req) => (log("handler", ${at}, values === req ? {} : values), "${at}")`,
  (at) => `[(values, req) => (log("handler", ${at}, values === req ? {} : values), "${at}")][0]`,
];

const mounted = (at) => `mount((req, outer) => (log("mounted", ${at}, req.segments, outer), "${at}"))`;

const caseWith = (guards) =>
  fc
    .record({
      first: pattern,
      second: fc.option(pattern, { freq: 2 }),
      guard: fc.option(fc.constantFrom(...guards), { freq: 2 }),
      handler: fc.constantFrom(...HANDLERS),
    })
    .map(({ first, second, guard, handler }) => (at) => {
      const between = guard?.(at) ?? (at % 3 === 1 && second);
      const mounts = first.includes("rest()") && (guard || !between);
      return `\n.with(${[first, between, (mounts ? mounted : handler)(at)].filter(Boolean)})`;
    });

/** The source of each case, and of what closes the chain. */
export const tableWith = (guards) =>
  fc.record({
    cases: fc
      .array(caseWith(guards), { minLength: 1, maxLength: 10, size: "max" })
      .map((cases) => cases.map((written, at) => written(at))),
    closer: fc.constantFrom(
      ".with(P._, unmatched).exhaustive()",
      ".with(P._, unmatched).exhaustive()",
      ".otherwise(unmatched)",
      '.when((req) => req.header("x") === "1", (req) => req.method).run()',
    ),
  });

const segment = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...SEGMENTS) },
  { weight: 1, arbitrary: fc.constantFrom(...ODD_SEGMENTS) },
);

export const pathname = fc
  .tuple(fc.array(segment, { maxLength: 4 }), fc.constantFrom("", "", "", "/"))
  .map(([segments, slash]) => `/${segments.join("/")}${slash}`);

export const methodName = fc.constantFrom(
  "GET",
  "GET",
  "GET",
  "POST",
  "POST",
  "HEAD",
  "OPTIONS",
  "PROPFIND",
  "PUT",
);

export const requests = fc.array(
  fc.tuple(
    methodName,
    fc.tuple(pathname, fc.constantFrom("", "?q=1", "?q=x")).map((pieces) => pieces.join("")),
    fc.constantFrom({}, { x: "1" }, { authorization: "Bearer ok" }, { accept: "image/png" }),
  ),
  { minLength: 1, maxLength: 40, size: "max" },
);

// Random applications, each as source text to lint and as the same text instrumented to run.
import fc from "fast-check";

export const PARTS = [
  '"a"',
  '"b"',
  '"7"',
  '"2024"',
  '"a.md"',
  '"true"',
  '"9007199254740992"',
  'param.string("$")',
  'param.stem("$")',
  'param.int("$")',
  'param.bigint("$")',
  'param.number("$")',
  'param.boolean("$")',
  'param.uuid("$")',
  'param.date("$")',
  'param.dateTime("$")',
  'param.oneOf("$", ["a", "b"])',
  'param.oneOf("$", ["b", "7", "true"])',
  'param.regex("$", /[0-9]{4}/)',
  'param.regex("$", /[a-z]+/)',
  'param.regex("$", /a|B/i)',
  'param.regex("$", /(?!a$)[^0-9]+/)',
  'param.regex("$", /.*(?<!\\.md)/s)',
  'segment(param.string("$"), ".md")',
  'segment(param.int("$"), ".", param.stem("$"))',
  'segment("a", param.string("$"))',
  'segment(param.int("$"), "-", param.string("$"))',
];

const RESTS = ["rest()", 'rest("$")', 'rest.string("$")'];
const PLAIN_METHODS = ["GET", "GET", "GET", "HEAD", "PUT", "ANY", '"GET"', 'method("GET", "PUT")', "P._"];
const METHODS = [...PLAIN_METHODS, "P.union(GET, PUT)", "P.not(GET)"];

const combined = (firsts, seconds) => firsts.flatMap((first) => seconds.map((second) => [first, second]));

/** Filters on one field, and a value of that field for each way in which they can agree and differ. */
export const FIELDS = [
  {
    filters: ['header.is("x-v", "1")', 'header.is("x-v", "2")', 'header.int("x-v")', 'header.string("X-V")'],
    variants: ["1", "2", "3", "z"].map((value) => ({ headers: { "x-v": value } })),
  },
  {
    filters: [
      'query.int("q")',
      'query.string("q")',
      'query.oneOf("q", ["1", "a"])',
      'query.int("q").default(1)',
      'query.int("q").list()',
    ],
    variants: ["1", "2", "a", "z", "1&q=z", "2&q=z", "&q=z"].map((value) => ({ search: `?q=${value}` })),
  },
  {
    filters: [
      'query.flag("f")',
      'query.boolean("f")',
      'query.int("f").list()',
      'query.int("f").list({ separator: "," })',
      'query.dateTime("f").optional()',
    ],
    variants: combined(["1", "2", "ON", "true", "z", "1,2", "2024-02-29T00:00:00Z"], ["", "1,2", "z"]).map(
      ([first, second], at) => ({
        search: `?${["f", "f[]", "f[0]"][at % 3]}=${first}${second && `&f[1]=${second}`}`,
      }),
    ),
  },
  {
    filters: [
      "signedIn",
      "bearer(verify)",
      "signedIn.optional()",
      'bearer(verify, { scheme: "Token" })',
      "signedIn.recover(() => ({}))",
    ],
    variants: ["Bearer good", "Token good", "Bearer bad"].map((authorization) => ({
      headers: { authorization },
    })),
  },
  {
    filters: ["keyed", "keyed.optional()", 'header.string("x-key")'],
    variants: ["good", "bad"].map((key) => ({ headers: { "x-key": key } })),
  },
  {
    filters: ['cookie.boolean("c")', 'cookie.string("c")', 'cookie.boolean("c").optional()'],
    variants: ['"true"', "z"].map((value) => ({ headers: { cookie: `c=${value}` } })),
  },
  {
    filters: ['host("a.test")', 'host("A.test:81")', 'host("b.test")'],
    variants: ["a.test", "a.test:81", "b.test"].map((host) => ({ headers: { host } })),
  },
  {
    filters: ['contentType("text/csv")', 'contentType("text/*")'],
    variants: ["text/csv", "text/html"].map((type) => ({ headers: { "content-type": type } })),
  },
  {
    filters: ['accepts("text/csv")', 'accepts("image/png")', 'negotiate(["text/csv", "image/png"])'],
    variants: ["text/csv", "image/png", "a/b"].map((accept) => ({ headers: { accept } })),
  },
  {
    filters: ['accepts("a/b")', 'accepts("a/b;v=1")', 'accepts("a/b; v=2")'],
    variants: combined(["a/b", "a/b;q=0"], ["a/b;v=1", "a/b;v=1;q=0"])
      .flatMap((start) => ["a/b;v=2", "a/b;v=2;q=0"].map((last) => [...start, last].join(", ")))
      .map((accept) => ({ headers: { accept } })),
  },
];

const sometimes = (arbitrary, oneIn) =>
  fc
    .option(arbitrary, { nil: undefined })
    .chain((value) => fc.nat(oneIn - 1).map((roll) => (roll === 1 ? value : undefined)));

const guardOf = (fields) => {
  const filter = fc.constantFrom(...fields.flatMap((field) => FIELDS[field].filters));
  const around = (inner) =>
    fc
      .tuple(fc.nat(7), inner, inner)
      .map(([form, a, b]) => [`${a}.and(${b})`, `${a}.or(${b})`, `not(${a})`, `${a}.required()`][form] ?? a);
  return around(fc.oneof(filter, filter, around(filter)));
};

/** Few parts and fields for each application, so that its cases often meet. */
const applicationOf = ([parts, fields, form]) => {
  const part = fc.constantFrom(...parts);
  const method = fc.constantFrom(...(form === "specific" ? PLAIN_METHODS : METHODS));
  const rest = fc.constantFrom(...RESTS);
  const pattern = fc.record({ method, parts: fc.array(part, { maxLength: 2 }), rest: sometimes(rest, 3) });
  const guard = fields.length > 0 ? sometimes(guardOf(fields), 2) : fc.constant(undefined);
  const plain = fc.record({ patterns: fc.tuple(pattern), guard });
  const several = fc.record({ patterns: fc.array(pattern, { minLength: 2, maxLength: 3 }) });
  const leaf = form === "specific" ? plain : fc.oneof(plain, plain, plain, plain, several);
  const table = (item, maxLength, ends) =>
    fc.record({
      cases: fc.array(item, { minLength: 1, maxLength, size: "max" }),
      end: fc.constantFrom(...ends),
    });
  if (form !== "nested") {
    return fc.record({
      form: fc.constant(form),
      fields: fc.constant(fields),
      tables: fc.tuple(table(leaf, 8, ["unmatched", "run"])),
    });
  }
  const prefix = fc.record({ method, parts: fc.array(part, { maxLength: 1 }), rest });
  const mount = fc.record({ patterns: fc.tuple(prefix), guard, mounts: fc.constant(true) });
  const ends = ["unmatched", "unmatched", "unmatched", "otherwise"];
  const outer = table(fc.oneof(leaf, leaf, mount), 4, ends);
  return fc.record({
    form: fc.constant(form),
    fields: fc.constant(fields),
    tables: fc.tuple(table(leaf, 4, ends), outer, outer),
  });
};

export const applications = fc
  .tuple(
    fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 4 }),
    fc.uniqueArray(fc.nat(FIELDS.length - 1), { maxLength: 2 }),
    fc.constantFrom("match", "match", "router", "ts-pattern", "specific", "nested", "nested"),
  )
  .chain(applicationOf);

export const NAMES =
  "ANY, GET, HEAD, PUT, P, accepts, apiKey, bearer, contentType, cookie, filter, header, host, isMatching, match, merge, method, mount, negotiate, not, param, path, query, rest, router, segment, unmatched";

export const patternText = ({ method, parts, rest }) => {
  let count = 0;
  const written = [...parts, ...(rest ? [rest] : [])].join(", ").replaceAll('"$"', () => `"p${count++}"`);
  return `[${method}, path(${written})]`;
};

/**
 * One case a line. With `spied`, guards and handlers tell `spy` that they ran, and `router()` becomes
 * `match`, since a router refuses to be built with a case that is evidently hidden.
 */
export const sourceOf = ({ form, tables }, spied) => {
  const lines = [
    spied ? "" : `import { ${NAMES} } from "routecase"; import { match as tsMatch } from "ts-pattern";`,
    'const verify = (token) => token === "good"; const signedIn = bearer(verify); const keyed = apiKey({ header: "x-key" }, (key) => key === "good");',
  ];
  const cases = [];
  const starts = {
    "ts-pattern": "(req) => tsMatch(req)",
    specific: 'router({ order: "specific" })',
    ...(!spied && { router: "router()" }),
  };
  tables.forEach((table, index) => {
    lines.push(`const table${index} = ${starts[form] ?? "(req) => match(req)"}`);
    for (const written of table.cases) {
      const line = lines.length + 1;
      const patterns = written.patterns.map(patternText).join(", ");
      let { guard } = written;
      let handler = written.mounts ? "mount(table0)" : '() => "served"';
      if (guard && spied) guard = `filter(() => spy.guard(${line})).and(${guard})`;
      if (guard && form === "ts-pattern") guard = `(r) => ${guard}(r)`;
      const alternative =
        written.patterns.length > 1 ? `[${patterns}].findIndex((p) => isMatching(p, req))` : 0;
      if (spied)
        handler = `(values, req) => (spy.handler(${line}, ${alternative}), (${handler})(values, req))`;
      lines.push(`  .with(${[patterns, guard, handler].filter(Boolean).join(", ")})`);
      cases.push({ ...written, line });
    }
    const last = spied ? `(values, req) => (spy.handler(${lines.length + 1}, 0), $)` : "() => $";
    const unmatched = spied ? last.replace("$", "spy.miss") : "unmatched";
    const ends = {
      unmatched: `.with(P._, ${unmatched}).exhaustive();`,
      otherwise: `.otherwise(${last.replace("$", "404")});`,
      run: spied ? ".exhaustive(spy.missed);" : ".run();",
    };
    lines.push(`  ${ends[table.end]}`);
  });
  const mounted = tables.some((table) => table.cases.some(({ mounts }) => mounts));
  const members = mounted ? "table1, table2" : "table0, table1, table2";
  lines.push(`${spied ? "return" : "export default"} ${form === "nested" ? `merge(${members})` : "table0"};`);
  return { text: lines.join("\n"), cases };
};

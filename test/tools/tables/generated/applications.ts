// Makes Express and Hono applications from a seed. Each route stands on a line of its own, and calls
// `hit` with that line when it runs. Headers of a request choose what its handlers do.

/** Paths with requests that they may match, as `path: samples`. */
const SHARED = {
  "/": ["/", ""],
  "/a": ["/a"],
  "/b": ["/b"],
  "/A": ["/A"],
  "/7": ["/7"],
  "/a/": ["/a/", "/a"],
  "/a.json": ["/a.json", "/axjson"],
  "/:id": ["/a", "/7", "/z", "/a.json", "/%61", "/z%0Az", "/z%2Fz"],
  "/:id/": ["/z/", "/7/"],
  "/a/b": ["/a/b"],
  "/a/:id": ["/a/b", "/a/7", "/a/z"],
  "/:id/b": ["/a/b", "/z/b"],
  "/:id/:other": ["/a/b", "/z/z", "/7/7"],
  "/:id.json": ["/a.json", "/z.z.json", "/z"],
  "/:id-:other": ["/z-z", "/z--", "/z-z-z", "/z"],
  "/v:id": ["/v7", "/v:id"],
  "": ["", "/"],
};
const ANYWHERE = ["", "/", "/a", "/z", "/z/z", "/a/b", "/z/z/z/z", "/z%0Az"];
const below = (prefix) => ANYWHERE.map((path) => prefix + path);

const PATHS = {
  express4: {
    "*": ANYWHERE,
    "/*": ANYWHERE,
    "/a/*": below("/a"),
    "/a*": [...below("/a"), "/az"],
    "/:id?": ["", "/z", "/7"],
    "/a/:id?": ["/a", "/a/z", "/a/b"],
    "/:id(\\d+)": ["/7", "/77"],
    "/:id([a-z]+)": ["/a", "/z", "/Z"],
    "/:id(.*)": ANYWHERE,
    "/:id(a|b)": ["/a", "/b"],
    "/ab?": ["/a", "/ab"],
    "/a|/b": ["/a", "/az", "/z/b"],
  },
  express5: {
    "/*rest": ANYWHERE,
    "/{*rest}": ANYWHERE,
    "/a/*rest": below("/a"),
    "/a{/*rest}": below("/a"),
    "{/:id}": ["", "/z", "/7"],
    "/a{/:id}": ["/a", "/a/z", "/a/b"],
    "/a{.:id}": ["/a", "/a.json", "/a.z"],
  },
  hono: {
    "*": ANYWHERE,
    "/*": ANYWHERE,
    "/a/*": below("/a"),
    "/a*": [...below("/a"), "/az"],
    "/:id/*": below("/z"),
    "/*/b": ["/a/b", "/z/b"],
    "/:id?": ["", "/z", "/7"],
    "/a/:id?": ["/a", "/a/z", "/a/b"],
    "/:id{[0-9]+}": ["/7", "/77"],
    "/:id{[a-z]+}/b": ["/a/b", "/z/b"],
    "/:id{a|b}": ["/a", "/b"],
    "/:id{.+}": ANYWHERE,
    a: ["/a"],
  },
};
const EXPRESSIONS = {
  "/^\\/a$/": ["/a"],
  "/b/": ["/b", "/zbz", "/z/z/b"],
  "/^\\/\\d+/": ["/7", "/7z/z"],
  "/^\\/a/gi": ["/a", "/A", "/az"],
  '["/a", "/:id/b"]': ["/a", "/z/b"],
  '["/b", /^\\/a$/]': ["/b", "/a", "/A"],
};
const PREFIXES = {
  "/": [""],
  "/a": ["/a"],
  "/a/": ["/a"],
  "/b": ["/b"],
  "/a/b": ["/a/b"],
  "/:id": ["/a", "/z"],
};

const EXPRESS_HANDLERS = [
  "(req, res) => { HIT; res.end(); }",
  "function (req, res, next) { HIT; res.end(); }",
  "wrap(async (req, res) => { HIT; res.end(); })",
  "wrapAll(async (req, res, next) => { HIT; try { fail(req); res.end(); } catch (error) { next(error); } })",
  "mark(HERE), (req, res) => { fail(req); res.end(); }",
  "[mark(HERE), [answer]]",
];
const EXPRESS_PASSERS = [
  "mark(HERE)",
  "(req, res, next) => { HIT; if (req.headers.pass) return next(); res.end(); }",
  "wrap(async (req, res, next) => { HIT; req.headers.pass ? next() : res.end(); })",
  "wrapAll((req, res, done) => { HIT; decide(req, res, done); })",
  "(req, res) => { HIT; decide(req, res, req.next); }",
  "function () { HIT; decide(...arguments); }",
  "(...args) => { HIT; args[0].headers.pass ? args[2]() : args[1].end(); }",
  'mark(HERE), (req, res, next) => next(req.headers.pass ? "route" : undefined), answer',
  'mark(HERE), (req, res, next) => { if (req.headers.pass) next("router"); else next(); }, answer',
  "mark(HERE), (error, req, res, next) => res.end()",
  "mark(HERE), (req, res) => { fail(req); res.end(); }, (error, req, res, next) => next()",
  'mark(HERE), (req, res) => { if (req.headers.pass) throw "route"; res.end(); }',
];
const EXPRESS_MIDDLEWARE = [
  "(req, res, next) => next()",
  "answer",
  "decide",
  "(error, req, res, next) => next()",
  "(error, req, res, next) => next(error)",
  '(req, res, next) => next(req.headers.pass && "router")',
  "(req, res, next) => { if (req.headers.to) { req.url = req.headers.to; req.method = req.headers.as; } next(); }",
];
const HONO_HANDLERS = [
  "(c) => { HIT; return ANSWER; }",
  "async (c, next) => { HIT; return ANSWER; }",
  "mark(HERE), answer",
  "wrap((c) => { HIT; return answer(c); })",
];
const HONO_PASSERS = [
  "mark(HERE)",
  "(c, next) => { HIT; return decide(c, next); }",
  "mark(HERE), wrap(decide)",
  "(...args) => { HIT; return decide(...args); }",
];

const LIBRARY = {
  express: `
exports.wrap = (handler) => (req, res, next) => Promise.resolve(handler(req, res, next)).catch(next);
exports.wrapAll = (handler) => function (...args) { return Promise.resolve(handler.apply(this, args)).catch(args[args.length - 1]); };
exports.mark = (line) => (req, res, next) => { hit(line); next(); };
exports.answer = (req, res) => res.end();
exports.decide = (req, res, next) => (req.headers.pass ? next() : res.end());
exports.fail = (req) => { if (req.headers.fail) throw new Error("failed"); };`,
  hono: `
exports.wrap = (handler) => async (c, next) => handler(c, next);
exports.mark = (line) => async (c, next) => { hit(line); await next(); };
exports.answer = (c) => ANSWER;
exports.decide = (c, next) => (c.req.header("pass") ? next() : ANSWER);`,
};

export const randomFrom = (seed) => {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61))) >>> 0) / 2 ** 32;
  };
  return { chance: (odds) => next() < odds, pick: (items) => items[Math.floor(next() * items.length)] };
};

/** The files of one application, and for each route its router, method and sample paths. */
export const applicationFrom = (seed, framework) => {
  const { chance, pick } = randomFrom(seed);
  const isHono = framework === "hono";
  const preset = isHono ? pick(["hono", "hono", "hono", "hono", "hono/tiny", "hono/quick"]) : "express";
  const head = `const ${isHono ? "{ Hono }" : "express"} = require("${preset}"); const { wrap, wrapAll, mark, answer, decide, fail } = require("./library.js");`;
  const files = { "library.js": LIBRARY[isHono ? "hono" : "express"] };
  const routes = [];
  // A few paths for each application, so that they meet.
  const palette = Array.from({ length: 6 }, () => {
    if (!isHono && chance(0.08)) return pick(Object.entries(EXPRESSIONS));
    const [path, samples] = pick(Object.entries(chance(0.65) ? SHARED : PATHS[framework]));
    return [JSON.stringify(path), samples];
  });
  const spelled = (text) =>
    text.startsWith('"/') && chance(0.2)
      ? pick([`"/" + "${text.slice(2)}`, `[${text}][0]`, `({ path: ${text} }).path`])
      : text;
  const handlers = () =>
    pick(
      chance(0.75) ? (isHono ? HONO_HANDLERS : EXPRESS_HANDLERS) : isHono ? HONO_PASSERS : EXPRESS_PASSERS,
    );

  const route = (router, name = "r") => {
    const mark = `registered(${routes.length}); ${name}`;
    const [path, samples] = pick(palette);
    const method = () =>
      pick(["get", "get", "get", "get", "post", "all", isHono ? "get" : "head", "options"]);
    const call = (name, ...args) => {
      const id = routes.push({ router, method: name, samples }) - 1;
      return `.${name}(${[...args, handlers()].join(", ").replaceAll("HIT", "hit(HERE)").replaceAll("HERE", id)}) /* route ${id} */`;
    };
    if (chance(0.85)) return [`${mark}${call(method(), spelled(path))};`];
    return [
      isHono ? `${mark}${call(method(), path)}` : `${mark}.route(${path})${call(method())}`,
      `${call(method())}; registered(${routes.length - 1});`,
    ];
  };

  const routers = [];
  let keys = 0;
  const creation = () => {
    if (isHono) return `const r = new Hono(${chance(0.2) ? "{ strict: false }" : ""});`;
    const [strict, sensitive] = [0, 1].map(() =>
      pick(["false", "false", "false", "false", "true", "Boolean(process.env.A)"]),
    );
    return routers.length === 1 || chance(0.2)
      ? `const r = express(); ${chance(0.5) ? `r.set("strict routing", ${strict}); r.set("case sensitive routing", ${sensitive});` : ""}`
      : `const r = express.Router({ strict: ${strict}, caseSensitive: ${sensitive} });`;
  };

  const mount = (parent, depth) => {
    const known = routers.filter((other) => other.file && other.done && !other.factory);
    const child = known.length > 0 && chance(0.2) ? pick(known) : routerAt(depth + 1);
    const [prefix, samples] = pick(Object.entries(PREFIXES));
    const listed = !isHono && chance(0.1);
    child.mounts.push({ parent, samples: listed ? [...samples, "/b"] : samples });
    const value = `require("./${child.file}")${child.factory ? "()" : ""}`;
    // One of Hono's routers throws on two params of one name.
    const written = listed
      ? `["${prefix}", "/b"]`
      : `"${isHono ? prefix.replace("id", `key${keys++}`) : prefix}"`;
    const added = isHono
      ? pick([`r.route(${written}, sub);`, `r.basePath(${written}).route("/", sub);`])
      : `r.use(${written}, ${pick(["", "", "[decide], "])}sub);`;
    const late = chance(0.15) ? route(child, "sub") : [];
    return [`{ const sub = ${value}; ${added}`, ...late, chance(0.06) ? "serve(sub); }" : "}"];
  };

  const statements = (router, depth, count, nesting = 0) =>
    Array.from({ length: count }, () => {
      const inner = () => statements(router, depth, pick([1, 2]), nesting + 1);
      const flag = pick(["process.env.A", "!process.env.A", 'process.env.B === "1"']);
      if (nesting < 2 && chance(0.18)) {
        return pick([
          () => [`if (${flag}) {`, ...inner(), "}"],
          () => [`if (${flag}) {`, ...inner(), "} else {", ...inner(), "}"],
          () => ["(() => {", `if (${flag}) {`, ...inner(), "return; }", ...inner(), "})();"],
          () => [`try { if (${flag}) JSON.parse("{");`, ...inner(), "} catch {", ...inner(), "}"],
          () => ["for (const round of [1, 2]) {", `if (round === 1 && ${flag}) continue;`, ...inner(), "}"],
          () => ["[r].forEach((r) => {", ...inner(), "});"],
          () => [
            "new (class { constructor(app) { this.app = app; this.add(); } add() { const r = this.app;",
            ...inner(),
            "} })(r);",
          ],
          () => [`${pick(["now", "soon"])}(() => {`, ...inner(), "});"],
          () => ["(async () => {", ...inner(), "await null;", ...inner(), "})();"],
          () => [`{ const options = { on: true }; configure(options); if (options.on) {`, ...inner(), "} }"],
        ])();
      }
      if (depth < 2 && routers.length < 4 && chance(0.25)) return mount(router, depth);
      if (chance(0.88)) return route(router);
      if (isHono) return [`r.use(${pick(["", '"/a", ', '"/a/*", '])}${pick(["answer", "decide"])});`];
      if (chance(0.2))
        return [`r.param("id", (req, res, next) => next(${pick(['req.headers.pass && "route"', ""])}));`];
      return [`r.use(${pick(["", '"/a", ', '"/:id", ', "/^\\/a/, "])}${pick(EXPRESS_MIDDLEWARE)});`];
    }).flat();

  const routerAt = (depth) => {
    const router = { file: `router${routers.length}.js`, mounts: [], factory: depth > 0 && chance(0.3) };
    routers.push(router);
    const body = [creation(), ...statements(router, depth, pick(depth === 0 ? [3, 4, 6] : [1, 2, 3]))];
    const ending = depth === 0 ? "serve(r);" : "module.exports = r;";
    files[router.file] = [
      head,
      ...(router.factory ? ["module.exports = () => {", ...body, "return r; };"] : [...body, ending]),
    ].join("\n");
    return Object.assign(router, { done: depth > 0 });
  };
  routerAt(0);
  files["package.json"] = JSON.stringify({
    dependencies: isHono ? { hono: "^4.0.0" } : { express: `^${framework.at(-1)}.0.0` },
  });
  return { files, routes };
};

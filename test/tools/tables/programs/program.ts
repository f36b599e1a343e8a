import { Draft } from "./draft.ts";
import { tableOf } from "./table.ts";

/** An expression that is false where it is written, and that some other code makes true. */
const flagOf = (draft, file) => {
  const [flags, name] = [draft.name("flags"), draft.name("setup")];
  const change = draft.one(
    [
      () => "flags.on = true;",
      () => "Object.assign(flags, { on: true });",
      () => "const load = (into, key) => { into[key] = true; }; load(flags, 'on');",
      () => "const [{ it }] = [{ it: flags }]; it.on ||= true;",
      () => "for (const [key, value] of Object.entries({ on: true })) flags[key] = value;",
      () =>
        "new (class { constructor(private it) {} set on(value) { this.it.on = value; } })(flags).on = true;",
      () => "await Promise.resolve().then(() => { flags.on = true; });",
      () => "const copy = { ...flags }; copy.on = true;",
    ],
    [
      () => `if (${draft.setting().source}) flags.on = true;`,
      () => `flags.on = Boolean(${draft.setting().source});`,
    ],
    [
      () => "pkg.load(flags);",
      () => "pkg.load({ deep: [flags] });",
      () => "pkg.now(() => { flags.on = true; });",
      () => "pkg.same(flags).on = true;",
    ],
  );
  draft.others[`${flags}.ts`] = "export const flags = { on: false };";
  draft.others[`${name}.ts`] = `import * as pkg from "pkg"; import { flags } from "./${flags}.ts"; ${change}`;
  file.imports.push(`import { flags as ${flags} } from "./${flags}.ts"; import "./${name}.ts";`);
  return `${flags}.on`;
};

const CONTAINER =
  "class { #makers = new Map(); #made = new Map(); bind(key, make) { this.#makers.set(key, make); return this; } get(key) { if (!this.#made.has(key)) this.#made.set(key, this.#makers.get(key)(this)); return this.#made.get(key); } }";

const joined = (draft, file, [a, b]) => {
  const built = (statements, result) => {
    const name = draft.name("all");
    file.add(statements.replaceAll("$", name));
    return result.replaceAll("$", name);
  };
  return draft.one(
    [
      () => `merge(${a}, ${b})`,
      () => built(`const $ = []; $.push(${b}); $.unshift(${a});`, "merge(...$)"),
      () => built(`const $ = {}; $.first = ${a}; $["second"] = ${b};`, "merge(...Object.values($))"),
      () => built(`let $ = ${a}; $ = merge($, ${b});`, "$"),
      () => built(`const $ = []; for (const it of new Set([${b}, ${a}])) $.splice(0, 0, it);`, "merge(...$)"),
      () =>
        built(
          `const $ = new (${CONTAINER})().bind("a", () => ${a}).bind("all", (box) => merge(box.get("a"), ${b}));`,
          '$.get("all")',
        ),
      () =>
        built(
          `class $ { static all = []; constructor(readonly routes) { $.all.push(this); } } new $(${a}); new $(${b});`,
          "merge(...$.all.map(({ routes }) => routes))",
        ),
      () => `[${a}, ${b}].reduce((left, right) => merge(left, right))`,
      () =>
        `merge(...[{ at: 2, it: ${b} }, { at: 1, it: ${a} }].sort((x, y) => x.at - y.at).map(({ it }) => it))`,
      () => `merge(...(await Promise.all([${a}, ${b}].map(async (it) => it))))`,
      () => `(${flagOf(draft, file)} ? merge(${b}, ${a}) : merge(${a}, ${b}))`,
    ],
    [
      () => `merge(...(${draft.setting().source} ? [${a}] : []), ${b})`,
      () => `merge(...[${a}, ${draft.setting().source} && ${b}].filter(Boolean))`,
      () =>
        built(
          `const $ = [${a}]; if (${draft.setting().source}) $.push(${b}); else $.unshift(${b});`,
          "merge(...$)",
        ),
      () => `(${draft.setting().source} ? ${a} : ${b})`,
      () => `((req) => (${draft.setting().source} ? ${a} : ${b})(req))`,
    ],
    [
      () => `pkg.combine(${a}, ${b})`,
      () => `merge(...pkg.same([${a}, ${b}]))`,
      () =>
        `(async (req) => { const first = await pkg.answer(${a}(req)); return first.status === 404 || first.status === 405 ? ${b}(req) : first; })`,
      () => built(`const $ = [${a}]; pkg.now(() => $.push(${b}));`, "merge(...$)"),
    ],
  );
};

const wrapped = (draft, file, inner) => {
  const name = draft.chance(0.4) && draft.header();
  if (name) {
    return draft.one([
      () => `pipe(${inner}, middleware((req, next) => (req.header("${name}") ? next() : unmatched(req))))`,
      () => `((req) => { if (!req.header("${name}")) return unmatched(req); return ${inner}(req); })`,
      () => `(async (req) => (req.header("${name}") ? await ${inner}(req) : 401))`,
    ]);
  }
  return draft.one(
    [
      () => `pipe(${inner}, secureHeaders(), csrf())`,
      () => `pipe(${inner}, middleware(async (_req, next) => (await next()).with({ headers: { a: "b" } })))`,
      () => `mapAnswer((answer) => answer)(${inner})`,
      () =>
        `((routes) => async (req) => { try { return await routes(req); } catch { return 500; } finally { seen(""); } })(${inner})`,
      () => {
        const services = draft.constant(file, "{}");
        const lazy = draft.constant(file, `(req) => ${services}.routes(req)`);
        file.add(`${services}.routes = ${inner};`);
        return lazy;
      },
    ],
    [() => `(${draft.setting().source} ? pipe(${inner}, secureHeaders()) : ${inner})`],
    [
      () => `pkg.wrap(${inner})`,
      () => `((req) => pkg.now(() => ${inner}(req)))`,
      () => `((req) => ${inner}(pkg.same(req)))`,
    ],
  );
};

const serve = (draft, file, routes) =>
  file.add(
    draft.one(
      [
        () => `serve(${routes});`,
        () =>
          `new (class { constructor(private routes) {} start() { serve(this.routes); } })(${routes}).start();`,
        () => `(({ routes, ...options }) => serve(routes, options))({ routes: ${routes}, port: 0 });`,
        () => `await (async () => { await null; serve(${routes}); })();`,
      ],
      [],
      [() => `pkg.host({ routes: ${routes} });`],
    ),
  );

/** Writes routes of at most this depth, under which stand at most two mounts. */
const routesOf = (draft, outer, depth, mounts) =>
  draft.elsewhere(outer, (file) => {
    const below = (more = 0) => routesOf(draft, file, depth - 1, mounts + more);
    const kind =
      depth === 0 ? "table" : draft.pick(["join", "join", "join", "wrap", mounts < 2 ? "mount" : "wrap"]);
    if (kind === "table") return tableOf(draft, file, undefined);
    if (kind === "mount") {
      const inner = below(1);
      if (draft.chance(0.15)) serve(draft, file, inner);
      return tableOf(draft, file, inner);
    }
    const parts =
      kind === "join" ? [below(), routesOf(draft, file, Math.max(0, depth - 2), mounts)] : [below()];
    if (draft.chance(0.5)) parts.reverse();
    return draft.constant(
      file,
      kind === "join" ? joined(draft, file, parts) : wrapped(draft, file, parts[0]),
    );
  });

/** A whole program, whose entry point is its first file. */
export const programOf = (seed) => {
  const draft = new Draft(seed);
  const main = draft.file();
  serve(draft, main, routesOf(draft, main, draft.pick([1, 2, 2, 3]), 0));
  return draft;
};

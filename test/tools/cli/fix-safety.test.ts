// --fix is judged by what the program answers before and after it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import fc from "fast-check";
import * as routecase from "routecase";
import plugin from "routecase/eslint";
import { describe, expect, test } from "vitest";
import { IMPORTS, projectWith } from "../../support/lint.ts";
import { runIn } from "./in-process.ts";

const PRELUDE = `const signedIn = bearer((token) => token === "good");
  const isKnown = (req) => req.header("authorization") === "Bearer good";
  const authenticate = middleware((req, next) => (isKnown(req) ? next() : reject(401)));
  const insist = (req) => { if (!isKnown(req)) throw new Error("unknown"); };
  const forbid = () => reject(403); const show = (name) => json({ name });
  const open = (req) => match(req).with([GET, path(rest())], () => "open").otherwise(unmatched);
  const closed = (req) => match(req).with([ANY, path(rest())], signedIn.required(), () => "in").otherwise(unmatched);
  const walled = (req) => match(req).with([ANY, path("secrets")], unmatched).with(P._, () => "in").exhaustive();
  const gated = (req) => (isKnown(req) ? open(req) : reject(401));`.replaceAll("\n", " ");

const sourceOf = (cases) =>
  [
    `${IMPORTS} ${PRELUDE} export const make = ({ auth, handler, inner }) => (req) => match(req)`,
    ...cases.map((written) => `  .with(${written})`),
    "  .otherwise(unmatched);\n",
  ].join("\n");

const injected = {
  auth: routecase.bearer((token) => token === "good"),
  handler: () => routecase.reject(403),
  inner: () => routecase.reject(401),
};

/** What the program answers to each request, with and without a token. */
const answersOf = (source) => {
  const body = source.replace(IMPORTS, "").replace("export const make =", "return");
  const routes = new Function(`{ ${Object.keys(routecase)} }`, body)(routecase)(injected);
  const send = routecase.toFetch(routes, { onError: () => {} });
  return Promise.all(
    ["/admin", "/admin/secrets", "/admin/x", "/x/secrets", "/admin/secrets?n=x"].flatMap((target) =>
      [{}, { authorization: "Bearer good" }].map(async (headers) => {
        const answer = await send(new Request(`http://localhost${target}`, { headers }));
        return {
          target,
          known: "authorization" in headers,
          status: answer.status,
          body: await answer.text(),
        };
      }),
    ),
  );
};

const fixing = async (cases) => {
  const source = sourceOf(cases);
  const cwd = projectWith({ "app.js": source });
  const { status, stdout } = await runIn(cwd, ["--fix", "--format", "json"]);
  return { source, status, report: JSON.parse(stdout), fixed: readFileSync(join(cwd, "app.js"), "utf8") };
};

const admin = '[ANY, path("admin", rest())]';
const secrets = '[GET, path("admin", "secrets")], () => "the secrets"';
const anonymous = ({ target, known }) => target === "/admin/secrets" && !known;

describe.each([
  ["a mount with a required guard inside", [`${admin}, mount(closed)`], "refuse"],
  ["a mount behind auth middleware", [`${admin}, mount(pipe(open, authenticate))`], "routes or middleware"],
  ["a mount behind a check", [`${admin}, mount(gated)`], "routes or middleware"],
  ["a mount that closes the path", [`${admin}, mount(walled)`], "refuse"],
  ["a mount of injected routes", [`${admin}, mount(inner)`], "refuse"],
  ["a case that rejects", [`${admin}, () => reject(403)`], "which refuses"],
  ["a case that redirects", [`${admin}, () => redirect("/login")`], "which refuses"],
  ["a case that answers unmatched", [`${admin}, unmatched`], "which refuses"],
  ["an injected guard and a 401 case", [`${admin}, auth, () => "in"`, `${admin}, () => 401`], "refuse"],
  ["a required guard", [`${admin}, signedIn.required(), () => "in"`], "guard"],
  ["a guard that redirects", [`${admin}, signedIn.recover(() => redirect("/login")), () => "in"`], "guard"],
  ["a handler that checks", [`${admin}, (_, req) => (isKnown(req) ? "in" : json({}, 401))`], "handler"],
  ["a handler whose helper throws", [`${admin}, (_, req) => { insist(req); return "in"; }`], "handler"],
  ["a handler whose helper rejects", [`${admin}, () => forbid()`], "refuse"],
  ["a status that is a sum", [`${admin}, () => 200 + 203`], "refuse"],
  ["an injected handler", [`${admin}, handler`], "handler"],
])("behind %s", (_name, earlier, reason) => {
  test("a case stays closed, and the report says why it was left", async () => {
    const { source, fixed, status, report } = await fixing([...earlier, secrets]);
    expect((await answersOf(source)).find(anonymous).status).toBeGreaterThanOrEqual(300);
    expect(fixed).toBe(source);
    expect(status).toBe(1);
    const { message } = report.diagnostics.findLast(({ rule }) => rule === "unreachable-case");
    expect(message.split("It was not moved, because it would pass ")[1]).toContain(reason);
  });
});

test("a case is not moved over a required guard that stands between it and the case that hides it", async () => {
  const cases = [
    '[GET, path("admin", param.string("page"))], () => "a page"',
    `${admin}, signedIn.required(), () => "in"`,
    '[method("GET", "PUT"), path("admin", "secrets")], () => "the secrets"',
  ];
  const { source, fixed } = await fixing(cases);
  expect(fixed).toBe(source);
});

test.each([
  [`${admin}, () => "in"`],
  ['[GET, path("admin", param.string("page"))], ({ page }) => show(page.toUpperCase())'],
  [
    '[GET, path("admin", param.string("page"))], async ({ page }) => { const name = page; return text(name, 201); }',
  ],
  [`${admin}, mount(open)`],
  [`${admin}, () => "in"`, '[ANY, path("other", rest())], signedIn.required(), forbid'],
  [`${admin}, host("a.test"), () => "a"`, `${admin}, not(host("a.test")), () => "b"`],
])("a case is moved over what is proved to refuse none of its requests: %s", async (...earlier) => {
  const { fixed, status } = await fixing([...earlier, secrets]);
  expect(status).toBe(0);
  expect((await answersOf(fixed)).find(anonymous).body).toBe("the secrets");
});

test("the ESLint fix leaves such a case too, and says why", async () => {
  const cwd = projectWith({ "app.js": sourceOf([`${admin}, () => reject(403)`, secrets]) });
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: [plugin.configs.recommended],
    fix: true,
  });
  const [{ output, messages }] = await eslint.lintFiles("app.js");
  expect(output).toBeUndefined();
  expect(messages).toMatchObject([{ message: expect.stringContaining("It was not moved") }]);
});

const PATTERNS = [
  admin,
  '[GET, path("admin", "secrets")]',
  '[GET, path("admin", param.string("page"))]',
  '[GET, path(param.string("page"), "secrets")]',
  "[GET, path(rest())]",
];
const GUARDS = [
  "signedIn",
  "signedIn.required()",
  "auth",
  "not(signedIn)",
  'query.int("n").default(1).required()',
  "filter((req) => (isKnown(req) ? {} : json({}, 403)))",
  'query.string("n")',
  "(req) => !isKnown(req)",
];
const SERVING = ['() => "served"', "() => show(1)", "() => 204"];
const OTHERS = [
  "forbid",
  "handler",
  "() => 410",
  '(_, req) => (insist(req), "in")',
  '(_, req) => (isKnown(req) ? "in" : redirect("/login"))',
  "() => new Response(null, { status: 403 })",
];
const MOUNTS = ["open", "closed", "gated", "inner", "pipe(open, authenticate)", "merge(closed, open)"];

const generated = fc
  .tuple(fc.constantFrom(...PATTERNS), fc.nat(GUARDS.length * 4), fc.nat(5), fc.nat(59))
  .map(([pattern, guard, kind, pick]) => {
    const from = (list) => list[pick % list.length];
    const mounts = kind === 0 && pattern.includes("rest()");
    const handler = mounts ? `mount(${from(MOUNTS)})` : from(kind === 1 ? OTHERS : SERVING);
    return [pattern, GUARDS[guard], handler].filter(Boolean).join(", ");
  });

test("in generated programs, no request that was refused is served after --fix", async () => {
  const numRuns = Number(process.env.FIX_PROGRAMS ?? 60);
  const counts = { moved: 0, left: 0 };
  const holds = fc.asyncProperty(fc.array(generated, { minLength: 2, maxLength: 5 }), async (cases) => {
    const { source, fixed, report } = await fixing(cases);
    const dead = report.diagnostics.filter(({ rule }) => rule === "unreachable-case");
    for (const { message } of dead) expect(message).toContain("It was not moved");
    counts.left += Number(dead.length > 0);
    if (fixed === source) return;
    counts.moved++;
    const [before, after] = await Promise.all([source, fixed].map(answersOf));
    expect(
      after.filter(({ status }, at) => before[at].status >= 300 && status < 300),
      fixed,
    ).toEqual([]);
  });
  await fc.assert(holds, { seed: Number(process.env.FIX_SEED ?? 10), numRuns });
  // Programs in which nothing moves, or everything does, would prove little.
  expect(Math.min(counts.moved, counts.left)).toBeGreaterThan(numRuns / 10);
}, 170_000);

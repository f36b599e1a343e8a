// What type-checking 200 cases costs. Usage: node types.mjs
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { heading } from "./lib/race.mjs";
import { scratch } from "./lib/scratch.mjs";
import { colonPath, patternSource, routesOf } from "./lib/table.mjs";

const routes = routesOf(200);
const COMPILERS = {
  5.9: ["./node_modules/typescript/bin/tsc"],
  7: ["../../node_modules/typescript/bin/tsc", "--ignoreConfig", "--singleThreaded"],
};

/** Each handler reads all of its params, through a call that checks only if they are strings. */
const reply = (route, read) =>
  `json({ values: [${route.parts.flatMap(({ name }) => (name ? `${read(name)}.trim()` : []))}] })`;

const ours = `import { DELETE, GET, json, match, P, PATCH, POST, PUT, param, path, type Req, unmatched } from "routecase";
export const routes = (req: Req) => match(req)
${routes.map((route) => `.with(${patternSource(route)}, (values) => ${reply(route, (name) => `values.${name}`)})`).join("\n")}
.with(P._, unmatched).exhaustive();`;

const hono = `import { Hono } from "hono";
export const app = new Hono()
${routes.map((route) => `.${route.method.toLowerCase()}("${colonPath(route)}", (c) => c.${reply(route, (name) => `c.req.param("${name}")`)})`).join("\n")};`;

// One call, to a route with params, and a read of its typed result.
const called = routes.find(({ method, parts }) => method === "GET" && parts.some(({ name }) => name));
const params = `{ ${called.parts.flatMap(({ name }) => (name ? `${name}: "x"` : []))} }`;
const READ = "if (got.status === 200) (await got.json()).values[0]?.trim();";

const ourCall = `import { client } from "routecase/client";
const got = await client<typeof routes>("/")("GET ${colonPath(called).replace(/:(\w+)/g, "{$1}")}", { params: ${params} });
${READ}`;

const honoCall = `import { hc } from "hono/client";
const got = await hc<typeof app>("/")${colonPath(called).replace(/\/([^/]+)/g, '["$1"]')}.$get({ param: ${params} });
${READ}`;

const instantiations = ([tsc, ...own], file) => {
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 --extendedDiagnostics";
  const command = [fileURLToPath(new URL(tsc, import.meta.url)), ...own, ...flags.split(" "), file];
  return Number(
    /Instantiations:\s+(\d+)/.exec(execFileSync(process.execPath, command, { encoding: "utf8" }))[1],
  );
};

heading("type-checking 200 cases, instantiations");
for (const [version, compiler] of Object.entries(COMPILERS)) {
  for (const [name, target, ourText, honoText] of [
    ["the routes", 0.45, ours, hono],
    ["with a client's call", 0.4, `${ours}\n${ourCall}`, `${hono}\n${honoCall}`],
  ]) {
    const count = instantiations(compiler, scratch("typed.ts", ourText));
    const theirs = instantiations(compiler, scratch("typed.ts", honoText, { peer: true }));
    console.log(`TypeScript ${version}, ${name}: routecase ${count}, Hono ${theirs}`);
    console.log(`=> ${(count / theirs).toFixed(2)} of Hono's; target ${target}`);
  }
}

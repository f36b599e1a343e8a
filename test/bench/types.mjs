// What type-checking 200 cases costs. Usage: node types.mjs
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { heading } from "./lib/race.mjs";
import { scratch } from "./lib/scratch.mjs";
import { colonPath, patternSource, routesOf } from "./lib/table.mjs";

const routes = routesOf(200);
const tsc = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));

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

const instantiations = (file) => {
  const flags =
    "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --singleThreaded --extendedDiagnostics";
  const output = execFileSync(process.execPath, [tsc, ...flags.split(" "), file], { encoding: "utf8" });
  return Number(/Instantiations:\s+(\d+)/.exec(output)[1]);
};

heading("type-checking 200 cases, instantiations");
const counts = {
  routecase: instantiations(scratch("typed.ts", ours)),
  Hono: instantiations(scratch("typed.ts", hono, { peer: true })),
};
for (const [name, count] of Object.entries(counts)) console.log(`${name.padEnd(20)} ${count}`);
console.log(`=> ${(counts.routecase / counts.Hono).toFixed(2)} of Hono's; target 0.5`);

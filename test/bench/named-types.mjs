// What type-checking `match(table.parse(req))` costs for 200 names. Usage: node named-types.mjs
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { heading } from "./lib/race.mjs";
import { scratch } from "./lib/scratch.mjs";
import { patternSource, routesOf } from "./lib/table.mjs";

const routes = routesOf(200);
const COMPILERS = [
  ["TypeScript 7", "../../node_modules/typescript/bin/tsc", ["--ignoreConfig", "--singleThreaded"]],
  ["TypeScript 5.9", "../platforms/node_modules/typescript/bin/tsc", ["--target", "es2022"]],
];

const handler = (route) =>
  `({ values }) => json({ values: [${route.parts.flatMap(({ name }) => (name ? `values.${name}.trim()` : []))}] })`;

const source = (from, handled) => `
import { DELETE, GET, json, named, PATCH, POST, PUT, param, path, type Req } from "routecase";
import { match } from "${from}";
const table = named({
${routes.map((route, at) => `route${at}: ${patternSource(route)},`).join("\n")}
});
export const routes = (req: Req) => match(table.parse(req))
${handled.map((route, at) => `.with({ name: "route${at}" }, ${handler(route)})`).join("\n")}
.with({ name: "unmatched" }, ({ rejection }) => rejection).exhaustive();`;

const check = (tsc, flags, text) => {
  const shared = "--noEmit --strict --skipLibCheck --module nodenext --extendedDiagnostics".split(" ");
  const { stdout } = spawnSync(process.execPath, [tsc, ...flags, ...shared, scratch("named.ts", text)], {
    encoding: "utf8",
  });
  return { stdout, count: Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]) };
};

heading("type-checking a match on 200 named routes, instantiations");
for (const [name, path, flags] of COMPILERS) {
  const tsc = fileURLToPath(new URL(path, import.meta.url));
  if (!existsSync(tsc)) {
    console.log(`${name.padEnd(20)} not installed: run npm ci in test/platforms`);
    continue;
  }
  const whole = check(tsc, flags, source("routecase", routes));
  if (/error TS/.test(whole.stdout)) throw new Error(whole.stdout);
  const lacking = check(tsc, flags, source("routecase", routes.slice(0, -1)));
  if (!/NonExhaustiveError<\{ name: "route199"/.test(lacking.stdout)) throw new Error(lacking.stdout);
  console.log(
    `${name.padEnd(20)} ${whole.count}; with one name missing, which the error names, ${lacking.count}`,
  );
}

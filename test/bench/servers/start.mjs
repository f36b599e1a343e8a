// Starts one of these servers on one runtime, and checks that it does the work before it is timed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { compiledScratch } from "../lib/scratch.mjs";
import { colonPath, patternSource, routesOf } from "../lib/table.mjs";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const platform = (name) => here(`../../platforms/node_modules/.bin/${name}`);

export const COMMANDS = {
  node: [process.execPath, "--expose-gc"],
  node24: [here("../node_modules/node/bin/node"), "--expose-gc"],
  bun: [platform("bun"), "--no-install"],
  deno: [
    platform("deno"),
    "run",
    "--no-lock",
    "--allow-read",
    "--allow-env",
    "--allow-sys",
    "--allow-net=127.0.0.1",
  ],
};

const others = routesOf(198);

const compiled = compiledScratch(
  "served.js",
  `import { body, DELETE, GET, json, match, P, PATCH, POST, PUT, param, path, query, unmatched } from "routecase";
import { Car } from "../../test/bench/servers/car.mjs";
export default (req) => match(req)
${others.map((route) => `  .with(${patternSource(route)}, () => "other")`).join("\n")}
  .with([GET, path("cars", param.int("id"))], query.int("page"), ({ id, page }) => json({ id, page }))
  .with([POST, path("cars")], body.json(Car), ({ body }) => json(body))
  .with(P._, unmatched)
  .exhaustive();`,
);

const check = async (url, name, stack) => {
  const post = (car) =>
    fetch(`${url}/cars`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(car),
    });
  const origin = "https://app.example.com";
  const got = await fetch(`${url}/cars/42?page=2`, { headers: { origin } });
  assert.deepEqual(await got.json(), { id: 42, page: 2 }, name);
  assert.deepEqual(await (await post({ brand: "vw", year: 1974 })).json(), { brand: "vw", year: 1974 }, name);
  assert.ok([400, 422].includes((await post({ brand: "vw", year: "old" })).status), name);
  const added = ["access-control-allow-origin", "x-content-type-options", "x-request-id"];
  assert.deepEqual(
    added.filter((header) => got.headers.has(header)),
    stack ? added : [],
    name,
  );
};

export const start = async (runtime, name, stack) => {
  const [command, ...args] = COMMANDS[runtime];
  const SERVER = JSON.stringify({
    name,
    stack,
    compiled,
    others: others.map((route) => [route.method, colonPath(route)]),
  });
  const env = {
    ...process.env,
    SERVER,
    NODE_ENV: "production",
    DO_NOT_TRACK: "1",
    DENO_NO_UPDATE_CHECK: "1",
  };
  const child = spawn(command, [...args, here("host.mjs")], { env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const read = async () => {
    const { value } = await lines.next();
    assert.ok(value, `${name} has ended on ${runtime}`);
    return JSON.parse(value);
  };
  const url = await read();
  await check(url, name, stack);
  const usage = (collect) => {
    child.stdin.write(collect ? "collect\n" : "\n");
    return read();
  };
  return { name, url, usage, stop: () => child.stdin.end() };
};

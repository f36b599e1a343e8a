// Whole servers on loopback, under wrk. Usage: node http.mjs [ROUNDS_PER_SET]
import assert from "node:assert/strict";
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { heading, ratios, spread } from "./lib/race.mjs";
import { compiledScratch } from "./lib/scratch.mjs";
import { colonPath, patternSource, routesOf, seeded, shuffled } from "./lib/table.mjs";

/** Fresh processes for each set of rounds: how V8 happens to optimize one is luck that it keeps. */
const SETS = 3;
const rounds = Number(process.argv[2] ?? 7);
const here = (name) => fileURLToPath(new URL(`servers/${name}`, import.meta.url));
const others = routesOf(198);

const ours = `import { body, DELETE, GET, json, match, P, PATCH, POST, PUT, param, path, unmatched } from "routecase";
import { Car } from "./servers/car.mjs";
export default (req) => match(req)
${others.map((route) => `  .with(${patternSource(route)}, () => "other")`).join("\n")}
  .with([GET, path("cars", param.int("id"))], ({ id }) => json({ id }))
  .with([POST, path("cars")], body.json(Car), ({ body }) => json(body))
  .with(P._, unmatched)
  .exhaustive();`;

const start = async (name) => {
  const table =
    name === "routecase"
      ? compiledScratch("served.js", ours)
      : JSON.stringify(others.map((route) => [route.method, colonPath(route)]));
  const child = fork(here("host.mjs"), [name, table], { execArgv: ["--expose-gc"] });
  const [url] = await once(child, "message");
  const post = (car) =>
    fetch(`${url}/cars`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(car),
    });
  assert.deepEqual(await (await fetch(`${url}/cars/42`)).json(), { id: 42 }, name);
  assert.deepEqual(await (await post({ brand: "vw", year: 1974 })).json(), { brand: "vw", year: 1974 }, name);
  assert.ok([400, 422].includes((await post({ brand: "vw", year: "old" })).status), name);
  const memory = async (collect) => {
    child.send(collect);
    return (await once(child, "message"))[0];
  };
  return { name, url, child, memory };
};

const load = ({ name, url }, method, seconds) => {
  const args = ["-t1", "-c64", `-d${seconds}s`, "-s", here("load.lua"), url, "--", method];
  const output = execFileSync("wrk", args, { encoding: "utf8" });
  assert.doesNotMatch(output, /Non-2xx|Socket errors/, name);
  return {
    rate: Number(/Requests\/sec:\s+(\S+)/.exec(output)[1]),
    count: Number(/(\d+) requests in/.exec(output)[1]),
  };
};

const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

const NAMES = ["routecase", "bare", "fastify", "hono", "express"];
const lists = () => Object.fromEntries(NAMES.map((name) => [name, []]));
const rates = { GET: lists(), POST: lists() };
const resident = lists();
const random = seeded(3);

let servers = [];
for (let set = 0; set < SETS; set++) {
  for (const { child } of servers) child.disconnect();
  servers = [];
  for (const name of NAMES) servers.push(await start(name));
  for (const method of Object.keys(rates)) {
    for (let round = -2; round < rounds; round++) {
      // Shuffled, so that no server always runs while the same other one is still collecting its garbage.
      for (const server of shuffled(servers, random)) {
        const { rate } = load(server, method, 1);
        if (round < 0) continue;
        rates[method][server.name].push(rate);
        resident[server.name].push((await server.memory(false)).rss / 2 ** 20);
      }
    }
  }
}

for (const [method, measured] of Object.entries(rates)) {
  heading(`HTTP ${method}, 200 routes, requests a second`);
  for (const [name, values] of Object.entries(measured)) {
    console.log(
      `${name.padEnd(20)} ${spread(values).padEnd(24)} ours to it ${spread(ratios(measured.routecase, values), 2)}`,
    );
  }
  console.log("=> targets: 1 of fastify, 0.9 of bare");
}

heading("resident memory under that load, MB");
for (const [name, values] of Object.entries(resident)) console.log(`${name.padEnd(20)} ${spread(values)}`);
console.log(`=> ${spread(ratios(resident.routecase, resident.fastify), 2)} of Fastify's; target 1`);

heading("routecase over three million more requests, MB after a collection");
const server = servers.find(({ name }) => name === "routecase");
for (
  let served = 0, turn = 0, due = 0;
  due <= 3e6;
  served += load(server, turn++ % 2 ? "GET" : "POST", 1).count
) {
  if (served < due) continue;
  const { rss, heapUsed, young } = await server.memory(true);
  console.log(
    `${String(served).padEnd(20)} resident ${megabytes(rss)}, heap ${megabytes(heapUsed)}, room for young objects ${megabytes(young)}`,
  );
  due += 500_000;
}
for (const { child } of servers) child.disconnect();

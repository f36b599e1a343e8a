// Whole servers on loopback, under wrk. The default run takes sixteen minutes.
// Usage: node http.mjs [ROW...] [--servers a,b] [--sets 4] [--rounds 7] [--seconds 1] [--json FILE]
// A row is RUNTIME:WORK, or either alone: node, node24, bun or deno, and get, post, stack or memory.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { median, ratios, spread } from "./lib/race.mjs";
import { seeded, shuffled } from "./lib/table.mjs";
import { COMMANDS, start } from "./servers/start.mjs";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const option = (given) => ({ type: "string", default: given });
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    servers: { type: "string" },
    // Fresh processes for each set of rounds: how an engine happens to optimize one is luck that it keeps.
    sets: option("4"),
    rounds: option("7"),
    seconds: option("1"),
    json: option(here(".tmp/http.json")),
  },
});
const [sets, rounds, seconds] = ["sets", "rounds", "seconds"].map((name) => {
  assert.match(options[name], /^[1-9]\d*$/, `--${name} takes a whole number above 0`);
  return Number(options[name]);
});

const ON_NODE = {
  get: ["fastify", "hono", "bare"],
  post: ["fastify", "hono", "bare"],
  stack: ["fastify"],
};

/** The peers of each row. `--servers` chooses others, such as express. */
const PEERS = {
  node: ON_NODE,
  node24: ON_NODE,
  bun: { get: ["hono", "elysia", "bare-fetch"], post: ["hono", "elysia", "bare-fetch"], stack: ["hono"] },
  deno: { get: ["hono", "bare-fetch"], post: ["hono", "bare-fetch"], stack: ["hono"] },
};

const rowsOf = (text) => {
  const words = text.split(":");
  const runtimes = words.filter((word) => Object.hasOwn(PEERS, word));
  const works = words.filter((word) => word === "memory" || Object.hasOwn(ON_NODE, word));
  assert.equal(runtimes.length + works.length, words.length, `There is no row "${text}"`);
  const usual = works.includes("memory") ? ["node"] : ["node", "bun", "deno"];
  return (runtimes.length > 0 ? runtimes : usual).flatMap((runtime) =>
    (works.length > 0 ? works : Object.keys(ON_NODE)).map((work) => ({ runtime, work })),
  );
};

const load = ({ name, url }, work) => {
  const args = ["-t1", "-c64", `-d${seconds}s`, "-s", here("servers/load.lua"), url, "--", work];
  const output = execFileSync("wrk", args, { encoding: "utf8" });
  assert.doesNotMatch(output, /Non-2xx|Socket errors/, name);
  return {
    rate: Number(/Requests\/sec:\s+(\S+)/.exec(output)[1]),
    count: Number(/(\d+) requests in/.exec(output)[1]),
  };
};

const random = seeded(3);

/** For each server, and for each round: requests a second, microseconds of CPU for each, and resident megabytes. */
const measure = async ({ runtime, work }) => {
  const names = [...new Set(["routecase", ...(options.servers?.split(",") ?? PEERS[runtime][work])])];
  const measured = Object.fromEntries(names.map((name) => [name, { rates: [], cpu: [], resident: [] }]));
  for (let set = 0; set < sets; set++) {
    const servers = await Promise.all(names.map((name) => start(runtime, name, work === "stack")));
    for (let round = -1; round < rounds; round++) {
      // Shuffled, so that no server always runs while the same other one is still collecting its garbage.
      for (const server of shuffled(servers, random)) {
        const before = await server.usage();
        const { rate, count } = load(server, work);
        const { cpu, rss } = await server.usage();
        if (round < 0) continue;
        measured[server.name].rates.push(rate);
        measured[server.name].cpu.push((cpu - before.cpu) / count);
        measured[server.name].resident.push(rss / 2 ** 20);
      }
    }
    for (const server of servers) server.stop();
  }
  return measured;
};

const compare = async (row) => {
  const measured = await measure(row);
  const servers = Object.entries(measured).map(([name, { rates, cpu, resident }]) => {
    const ours = ratios(measured.routecase.rates, rates);
    const used = `${median(cpu).toFixed(2)} µs of CPU each, ${median(resident).toFixed(0)} MB resident`;
    console.log(`${name.padEnd(12)} ${spread(rates).padEnd(24)} ours to it ${spread(ours, 2)}   ${used}`);
    return { name, rate: median(rates), oursToIt: median(ours), rates, cpu, resident };
  });
  return { servers };
};

/** routecase's memory over three million requests, after a collection. */
const watchMemory = async ({ runtime }) => {
  const server = await start(runtime, "routecase", false);
  const samples = [];
  for (
    let served = 0, turn = 0, due = 0;
    due <= 3e6;
    served += load(server, turn++ % 2 ? "get" : "post").count
  ) {
    if (served < due) continue;
    const { rss, heapUsed, young } = await server.usage(true);
    const [resident, heap, room] = [rss, heapUsed, young].map((bytes) => (bytes / 2 ** 20).toFixed(1));
    console.log(
      `${`${served}`.padEnd(12)} MB: resident ${resident}, heap ${heap}, room for young objects ${room}`,
    );
    samples.push({ served, rss, heapUsed, young });
    due += 500_000;
  }
  server.stop();
  return { samples };
};

const machine = `${cpus().length} × ${cpus()[0].model}`;
const rows = [];
for (const row of (positionals.length > 0 ? positionals : ["node", "bun", "deno"]).flatMap(rowsOf)) {
  const version = /\d+\.\d+\.\d+/.exec(execFileSync(COMMANDS[row.runtime][0], ["--version"]))[0];
  const unit = row.work === "memory" ? "" : ", requests a second";
  console.log(`\n## HTTP ${row.work}, 200 routes${unit}: ${row.runtime} ${version}, ${machine}`);
  rows.push({ ...row, version, ...(await (row.work === "memory" ? watchMemory : compare)(row)) });
  mkdirSync(dirname(options.json), { recursive: true });
  writeFileSync(options.json, `${JSON.stringify({ machine, sets, rounds, seconds, rows }, null, 2)}\n`);
}

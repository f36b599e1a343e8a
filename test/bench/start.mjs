// How long a new process takes to import each library. Usage: node start.mjs
import { execFileSync } from "node:child_process";
import { heading } from "./lib/race.mjs";
import { scratch } from "./lib/scratch.mjs";

const ROUNDS = 31;

const importing = (name, specifiers, peer) =>
  scratch(
    `start-${name}.mjs`,
    `const start = performance.now();
${specifiers.map((specifier) => `await import("${specifier}");`).join("\n")}
console.log(performance.now() - start);`,
    { peer },
  );

const pairs = {
  alone: [importing("alone", ["routecase"]), importing("alone", ["hono"], true)],
  "with the Node adapter": [
    importing("node", ["routecase", "routecase/node"]),
    importing("node", ["hono", "@hono/node-server"], true),
  ],
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

heading(`importing, median milliseconds of ${ROUNDS} processes`);
for (const [name, files] of Object.entries(pairs)) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    files.map((file) => Number(execFileSync(process.execPath, [file], { encoding: "utf8" }))),
  );
  const [ours, hono] = files.map((_, at) => median(rounds.map((round) => round[at])));
  console.log(`${name.padEnd(22)} routecase ${ours.toFixed(1)}, Hono ${hono.toFixed(1)}`);
  console.log(`=> ${(ours / hono).toFixed(2)} of Hono's time; target 1.1`);
}

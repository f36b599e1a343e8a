// Every benchmark, one process after another, on this Node and on Node 24. Usage: npm run bench [-- NAME...]
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL(".", import.meta.url));
const one = [process.execPath];
const both = [...one, `${cwd}node_modules/node/bin/node`];
const SIZES = ["12", "50", "200", "1234"];

/** The runtimes of each benchmark, and the argument of each of its runs. */
const BENCHMARKS = {
  // With a small table the ratio depends on how the engine happens to optimize one process.
  find: [both, SIZES.flatMap((size) => Array(size < 200 ? 5 : 1).fill(size))],
  dispatch: [both, SIZES],
  http: [one],
  chart: [one],
  websocket: [one],
  memory: [one],
  start: [both],
  types: [one],
  "named-types": [one],
  size: [one],
  lint: [both],
  parsers: [one],
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown)
  throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(", ")}`);
if (names.includes("http") && spawnSync("wrk", ["--version"]).error) {
  throw new Error("The http benchmark needs wrk. Install it, or name the other benchmarks");
}

for (const name of names) {
  const [runtimes, runs = [[]]] = BENCHMARKS[name];
  for (const node of runtimes) {
    for (const argument of runs) {
      const { status } = spawnSync(node, ["--expose-gc", `${name}.mjs`].concat(argument), {
        cwd,
        stdio: "inherit",
      });
      if (status !== 0) process.exitCode = 1;
    }
  }
}

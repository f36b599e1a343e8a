// The whole route-lint process against a bare `node -e 0`, on GitHub's routes and on ten times as many.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { heading, median, ratios, spread } from "./lib/race.mjs";
import { patternSource, routesOf } from "./lib/table.mjs";

const SIZE = 1234;
const ROUNDS = Number(process.env.ROUNDS ?? 31);
const command = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
// Settings such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter the ratio.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
const folder = mkdtempSync(join(tmpdir(), "route-lint-bench-"));

/** One chain with the table under each of `copies` prefixes, and a last case in each that an earlier one hides. */
const write = (copies, size = SIZE) => {
  const table = routesOf(size - 1);
  const hidden = size === SIZE ? { method: "GET", parts: ["users", "octocat"] } : table[0];
  const cases = Array.from({ length: copies }, (_, copy) =>
    [...table, hidden].map(({ method, parts }, at) => {
      const pattern = patternSource({ method, parts: copies > 1 ? [`v${copy}`, ...parts] : parts });
      return `    .with(${pattern}, (values) => json({ route: ${at}, values }))`;
    }),
  );
  const file = join(folder, `routes-${size * copies}.ts`);
  const source = [
    'import { DELETE, GET, json, match, P, PATCH, POST, PUT, param, path, type Req, unmatched } from "routecase";',
    "export const routes = (req: Req) =>\n  match(req)",
    ...cases.flat(),
    "    .with(P._, unmatched)\n    .exhaustive();\n",
  ];
  writeFileSync(file, source.join("\n"));
  return file;
};

const peak = join(folder, "peak.cjs");
writeFileSync(peak, 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');

/** Checks the answer, and gives the process's peak memory in MB. */
const checked = (file, copies) => {
  const { stdout, stderr } = spawnSync(process.execPath, ["-r", peak, command, "--format", "json", file], {
    env,
    encoding: "utf8",
  });
  const { summary, diagnostics } = JSON.parse(stdout);
  const found = diagnostics.filter(({ message }) => /^GET \S*\/users\/octocat is unreachable/.test(message));
  if (summary.cases !== SIZE * copies + 1 || summary.unanalyzed > 0 || found.length !== copies) {
    throw new Error(
      `Wrong answer: ${JSON.stringify(summary)}, with ${found.length} of ${copies} hidden cases found`,
    );
  }
  return Number(stderr) / 1024;
};

const timed = (args, expected, more = {}) => {
  const start = performance.now();
  const { status } = spawnSync(process.execPath, args, { env: { ...env, ...more }, stdio: "ignore" });
  if (status !== expected) throw new Error(`node ${args.join(" ")} exited with ${status}`);
  return performance.now() - start;
};

try {
  const [small, large] = [write(1), write(10)];
  const memory = [checked(small, 1), checked(large, 10)];
  const times = { bare: [], tiny: [], small: [], uncached: [], large: [] };
  const tiny = write(1, 12);
  for (let round = 0; round < ROUNDS; round++) {
    times.bare.push(timed(["-e", "0"], 0));
    times.small.push(timed([command, small], 1));
    times.uncached.push(timed([command, small], 1, { NODE_DISABLE_COMPILE_CACHE: "1" }));
    times.tiny.push(timed([command, tiny], 1));
    times.large.push(timed([command, large], 1));
  }
  const [startUp, growth] = [ratios(times.small, times.bare), ratios(times.large, times.small)];
  const verdict = (met) => (met ? "met" : "MISSED");
  heading("route-lint, the whole process");
  console.table({
    "node -e 0": { ms: spread(times.bare) },
    "12 cases": { ms: spread(times.tiny), ratio: spread(ratios(times.tiny, times.bare), 1) },
    [`${SIZE} cases, no code cache`]: {
      ms: spread(times.uncached),
      ratio: spread(ratios(times.uncached, times.bare), 1),
    },
    [`${SIZE} cases`]: {
      ms: spread(times.small),
      ratio: spread(startUp, 1),
      MB: Math.round(memory[0]),
      target: `at most 6 times node -e 0: ${verdict(median(startUp) <= 6)}`,
    },
    [`${SIZE * 10} cases`]: {
      ms: spread(times.large),
      ratio: spread(growth, 1),
      MB: Math.round(memory[1]),
      target: `at most 15 times that, under 500 MB: ${verdict(median(growth) <= 15 && memory[1] < 500)}`,
    },
  });
} finally {
  rmSync(folder, { recursive: true });
}

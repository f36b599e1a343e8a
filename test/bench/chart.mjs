// Draws docs/throughput.svg from the last run of http.mjs. Usage: node chart.mjs
import { readFileSync, writeFileSync } from "node:fs";

const { machine, rows } = JSON.parse(readFileSync(new URL(".tmp/http.json", import.meta.url), "utf8"));

const RUNTIMES = { node: "Node", node24: "Node", bun: "Bun", deno: "Deno" };
const WORKS = { get: "GET with a query", post: "Validated POST", stack: "GET with middleware" };
const NAMES = {
  fastify: "Fastify",
  hono: "Hono",
  elysia: "Elysia",
  express: "Express",
  bare: "No router",
  "bare-fetch": "No router",
};
const [WIDTH, LABEL, BAR, LINE, MARGIN] = [290, 70, 150, 20, 16];

const label = (x, y, content, attributes = "") =>
  `<text x="${x}" y="${y}" ${attributes}>${content.replace(/[&<]/g, (char) => `&#${char.charCodeAt(0)};`)}</text>`;

const measured = rows.filter(({ servers }) => servers);
const shapes = [
  label(MARGIN, 24, `Thousands of requests a second, 200 routes, ${machine}`, 'font-size="14"'),
];
let top = 56;
for (const runtime of new Set(measured.map((row) => row.runtime))) {
  const panels = measured.filter((row) => row.runtime === runtime);
  // One scale for each runtime, since only servers that were measured in turn can be compared.
  const most = Math.max(...panels.flatMap(({ servers }) => servers.map(({ rate }) => rate)));
  for (const { work, version, servers } of panels) {
    const left = MARGIN + WIDTH * Object.keys(WORKS).indexOf(work);
    shapes.push(label(left, top, `${RUNTIMES[runtime]} ${version}: ${WORKS[work]}`, 'font-weight="bold"'));
    for (const [at, { name, rate }] of servers.entries()) {
      const [y, length] = [top + LINE * (at + 1), Math.round((BAR * rate) / most)];
      const fill = name === "routecase" ? "#0969da" : "#afb8c1";
      shapes.push(
        label(left, y, NAMES[name] ?? name),
        `<rect x="${left + LABEL}" y="${y - 11}" width="${length}" height="14" fill="${fill}"/>`,
        label(left + LABEL + length + 6, y, (rate / 1000).toFixed(1)),
      );
    }
  }
  top += LINE * (2 + Math.max(...panels.map(({ servers }) => servers.length)));
}

const size = `width="${3 * WIDTH + MARGIN}" height="${top - LINE}"`;
writeFileSync(
  new URL("../../docs/throughput.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1f2328">
<title>Requests a second of routecase and its peers</title>
<rect ${size} fill="#ffffff"/>
${shapes.join("\n")}
</svg>
`,
);

// The minified and gzipped size of a hello-world for Fetch. Usage: node size.mjs
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { heading } from "./lib/race.mjs";
import { scratch } from "./lib/scratch.mjs";

const ours = (start) => `import { GET, match, P, path, router, toFetch, unmatched } from "routecase";
export default { fetch: toFetch(${start}.with([GET, path()], () => "Hello").with(P._, unmatched).exhaustive()) };`;

const hono = `import { Hono } from "hono";
export default new Hono().get("/", (c) => c.text("Hello"));`;

const entries = {
  routecase: scratch("hello.js", ours("(req) => match(req)")),
  "routecase router()": scratch("hello-router.js", ours("router()")),
  Hono: scratch("hello.js", hono, { peer: true }),
};

heading("hello-world for Fetch, bytes minified and gzipped");
const sizes = {};
for (const [name, entry] of Object.entries(entries)) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const [{ contents, text }] = outputFiles;
  const { default: app } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  assert.equal(await (await app.fetch(new Request("http://localhost/"))).text(), "Hello");
  sizes[name] = gzipSync(contents, { level: 9 }).length;
  console.log(`${name.padEnd(20)} ${contents.length} ${sizes[name]}`);
}
console.log(`=> ${(sizes.routecase / sizes.Hono).toFixed(2)} of Hono's size; target 1`);

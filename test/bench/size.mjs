// The minified and gzipped size of a hello-world for Fetch. Usage: node size.mjs
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { heading } from "./lib/race.mjs";
import { scratch } from "./lib/scratch.mjs";

const EXHAUSTIVE = ".with(P._, unmatched).exhaustive()";
const OTHERWISE = ".otherwise(unmatched)";

const ours = (start, end) => `import { GET, match, P, path, router, toFetch, unmatched } from "routecase";
export default { fetch: toFetch(${start}.with([GET, path()], () => "Hello")${end}) };`;

const hono = `import { Hono } from "hono";
export default new Hono().get("/", (c) => c.text("Hello"));`;

const entries = {
  "match, otherwise": scratch("hello-otherwise.js", ours("(req) => match(req)", OTHERWISE)),
  "match, P._": scratch("hello.js", ours("(req) => match(req)", EXHAUSTIVE)),
  "router()": scratch("hello-router.js", ours("router()", EXHAUSTIVE)),
  Hono: scratch("hello.js", hono, { peer: true }),
};

const bundled = async (entry) =>
  (await build({ entryPoints: [entry], bundle: true, minify: true, format: "esm", write: false }))
    .outputFiles[0];

heading("hello-world for Fetch, bytes minified and gzipped");
const sizes = {};
for (const [name, entry] of Object.entries(entries)) {
  const { contents, text } = await bundled(entry);
  const { default: app } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  assert.equal(await (await app.fetch(new Request("http://localhost/"))).text(), "Hello");
  sizes[name] = gzipSync(contents, { level: 9 }).length;
  console.log(`${name.padEnd(20)} ${contents.length} ${sizes[name]}`);
}
const { Hono, ...forms } = sizes;
for (const [name, size] of Object.entries(forms)) {
  console.log(`=> ${name} is ${(size / Hono).toFixed(3)} of Hono's size; target 1`);
}

const client = await bundled(scratch("client.js", 'export { client } from "routecase/client";'));
console.log(`=> the client is ${gzipSync(client.contents, { level: 9 }).length} bytes; target under 1500`);

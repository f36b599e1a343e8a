import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { build as rolldown } from "rolldown";
import { lint } from "routecase/lint";
import { expect } from "vitest";
import { manifest } from "../../support/frameworks.ts";
import { projectWith } from "../../support/lint.ts";

const SOURCES = {
  express: {
    "paths.ts": 'export const USERS = "/users";',
    "wide.js": `const { Router } = require("express"); const wrap = (fn) => (req, res, next) => fn(req, res, next).catch(next);
      module.exports = Router().get("/:id", wrap(async (req, res) => res.json(await req.load())));`,
    "narrow.ts": `import { Router } from "express"; export const router = Router();
      router.get("/me", (req, res) => res.json({})); router.get("/me/cars", (req, res) => res.json({}));`,
    "main.ts": `import express from "express"; import { USERS } from "./paths"; import wide from "./wide.js";
      async function main() { const app = express(); app.use(express.json()); app.use(USERS, wide);
        app.use(USERS, (await import("./narrow")).router); app.listen(80); }
      main();`,
  },
  hono: {
    "users.ts": `import { Hono } from "hono"; export default new Hono().get("/:id", async (c) => c.json({}));`,
    "main.ts": `import { Hono } from "hono"; import users from "./users"; const app = new Hono().route("/users", users);
      app.get("/users/me", (c) => c.json({})); app.get("/users/me/cars", (c) => c.json({})); export default app;`,
  },
};

const byEsbuild = (options) => (entry, outdir, external) =>
  build({
    entryPoints: [entry],
    outdir,
    external,
    bundle: true,
    platform: "node",
    logLevel: "silent",
    ...options,
  });
const byRolldown = (output) => (input, dir, external) =>
  rolldown({ input, external, platform: "node", logLevel: "silent", output: { dir, ...output } });

const BUNDLERS = {
  "esbuild as CommonJS": byEsbuild({ format: "cjs", keepNames: true }),
  "esbuild, minified": byEsbuild({ format: "esm", minify: true }),
  "esbuild in chunks": byEsbuild({ format: "esm", splitting: true }),
  "esbuild without async": byEsbuild({ format: "cjs", target: "es2016" }),
  "Rolldown as CommonJS": byRolldown({ format: "cjs" }),
  "Rolldown, minified": byRolldown({ format: "esm", minify: true }),
};

/** Bundles an app whose `GET /users/me` is dead, and expects just that to be reported. */
export const expectFound = async (framework, bundler, external) => {
  const source = projectWith(SOURCES[framework]);
  symlinkSync(
    fileURLToPath(new URL("../../../node_modules", import.meta.url)),
    join(source, "node_modules"),
    "junction",
  );
  const cwd = projectWith(manifest({ express: "^5.0.0", hono: "^4.0.0" }));
  await BUNDLERS[bundler](join(source, "main.ts"), join(cwd, "dist"), external);
  const { diagnostics, summary } = lint(["."], { cwd });
  expect(diagnostics).toMatchObject([
    { rule: "unreachable-case", example: { method: "GET", path: "/users/me" } },
  ]);
  expect(summary.cases).toBe(3);
};

export const BUNDLES = Object.keys(SOURCES).flatMap((framework) =>
  Object.keys(BUNDLERS).map((bundler) => [framework, bundler]),
);

import { join } from "node:path";
import { lint } from "routecase/lint";
import { expect, test } from "vitest";
import { EXPRESS_4, expectMarked } from "../../support/frameworks.ts";
import { projectWith } from "../../support/lint.ts";

import { BUNDLES, expectFound } from "./bundles.ts";

test.each(BUNDLES)("an app of %s is read when bundled by %s", (framework, bundler) =>
  expectFound(framework, bundler, [framework]),
);

const TSC = `"use strict";
var __importDefault = (this && this.__importDefault) || function (mod) { return mod && mod.__esModule ? mod : { default: mod }; };
Object.defineProperty(exports, "__esModule", { value: true });`;

test("TypeScript's CommonJS is read, also inside an installed package", () => {
  const route = (call) =>
    `${TSC} const express_1 = require("express"); const router = (0, express_1.Router)();\n${call}\nexports.default = router;`;
  const files = {
    ...EXPRESS_4,
    "dist/variants.js": route("router.put('/:name', (req, res) => { res.json({}); });"),
    "dist/stats.js": route("router.put('/config.yaml', async (req, res) => { res.json({}); }); // dead"),
    "dist/routes.js": `${TSC} exports.api = void 0; const express_1 = require("express");
      const variants_1 = __importDefault(require("./variants")); const stats_1 = __importDefault(require("./stats"));
      exports.api = (0, express_1.Router)(); exports.api.use('/proxy', variants_1.default); exports.api.use('/proxy', stats_1.default);`,
    "dist/index.js": `${TSC} const express_1 = __importDefault(require("express"));
      async function start() { const app = (0, express_1.default)();
        const { api } = await Promise.resolve().then(() => require('./routes')); app.use('/api', api); }
      exports.start = start;`,
  };
  expectMarked(files);
  const installed = Object.entries(files).map(([name, text]) => [`node_modules/tool/${name}`, text]);
  const cwd = join(projectWith(Object.fromEntries(installed)), "node_modules/tool");
  expect(lint(["."], { cwd }).diagnostics).toMatchObject([
    { file: "dist/stats.js", example: { path: "/api/proxy/config.yaml" } },
  ]);
});

test("webpack's table of modules is read", () => {
  expectMarked({
    "main.js": `(() => { var modules = {
      1: (module) => { module.exports = require("express"); },
      2: (module, exports, load) => { exports.users = load(1).Router().get("/:id", (req, res) => res.end()); } };
      var cache = {};
      function load(id) { if (cache[id] !== undefined) return cache[id].exports; var module = (cache[id] = { exports: {} }); modules[id](module, module.exports, load); return module.exports; }
      load.n = (module) => { var get = module && module.__esModule ? () => module["default"] : () => module; load.d(get, { a: get }); return get; };
      load.d = (exports, all) => { for (var key in all) Object.defineProperty(exports, key, { enumerable: true, get: all[key] }); };
      var express = load.n(load(1)); const app = express()(); app.use("/users", load(2).users);
      app.get("/users/me", (req, res) => res.end()); // dead
    })();`,
  });
});

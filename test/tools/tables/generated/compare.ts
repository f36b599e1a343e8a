// Runs a generated application on the real framework, and compares what ran with the linter's reports.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { applicationFrom } from "./applications.ts";

const load = createRequire(import.meta.url);
const PACKAGES = { express4: { express: "express4" }, express5: {}, hono: {} };
const ENVIRONMENTS = [{}, { A: "1" }, { B: "1" }, { A: "1", B: "1" }];

const ANSWER = new Response();

const nextTurn = () => new Promise(setImmediate);

/** The apps and routers that the program serves. */
const start = async (files, framework, env, probes) => {
  const served = [];
  const modules = new Map();
  const globals = {
    process: { env },
    ...probes,
    ANSWER,
    serve: (app) => served.push(app),
    now: (callback) => callback(),
    soon: queueMicrotask,
    configure: (options) => Object.assign(options, { on: !env.B }),
  };
  const require = (name) => {
    if (!name.startsWith("./")) return load(PACKAGES[framework][name] ?? name);
    if (!modules.has(name)) {
      const module = { exports: {} };
      modules.set(name, module);
      const scope = { ...globals, require, module, exports: module.exports };
      new Function(...Object.keys(scope), files[name.slice(2)])(...Object.values(scope));
    }
    return modules.get(name).exports;
  };
  require("./router0.js");
  await nextTurn();
  return served;
};

const sendToExpress = (app, method, url, headers) =>
  new Promise((end) => {
    // With the prototypes that Express would set, since changing one is slow.
    const res = Object.assign(Object.create(app.response ?? null), {
      end,
      send: end,
      set() {},
      setHeader() {},
    });
    app(Object.assign(Object.create(app.request ?? null), { method, url, headers }), res, end);
  });

const sendToHono = async (app, method, url, headers) => {
  try {
    // Making a real Request and Response each time would be most of the run.
    const request = { method, url: `http://localhost${url}`, headers: new Map(Object.entries(headers)) };
    await app
      .onError(() => ANSWER)
      .notFound(() => ANSWER)
      .fetch(request);
  } catch (error) {
    // The router of hono/quick throws on meeting a path that has both a param and a wildcard.
    if (error.constructor.name !== "UnsupportedPathError") throw error;
  }
};

/** The prefixes at which a router may be met, from the top or from any router that is served. */
const prefixesOf = ({ mounts }, depth = 0) => [
  "",
  ...(depth > 3 ? [] : mounts).flatMap(({ parent, samples }) =>
    prefixesOf(parent, depth + 1).flatMap((outer) =>
      samples.flatMap((sample) => [outer + sample, `${outer + sample}/`]),
    ),
  ),
];

function* requestsFor({ router, method, samples }, source) {
  const methods = { all: ["PUT", "GET"], get: ["GET", "HEAD"] }[method] ?? [method.toUpperCase()];
  const plain = [...new Set(prefixesOf(router))].flatMap((prefix) =>
    samples.map((sample) => prefix + sample),
  );
  const varied = plain.flatMap((path) => [
    `${path}/`,
    `${path}//`,
    path.toUpperCase(),
    path.replace(/[^/]*$/, (last) => last.toUpperCase()),
  ]);
  const paths = [...new Set([...plain, ...varied])].filter((path) => path.startsWith("/"));
  const modes = [
    { pass: "1" },
    {},
    ...(source.includes("(error, req, res, next) => next()")
      ? [{ fail: "1" }, { fail: "1", pass: "1" }]
      : []),
  ];
  for (const headers of modes)
    for (const path of paths) for (const each of methods) yield [each, path, headers];
  if (!source.includes("req.headers.to")) return;
  for (const to of new Set([...samples, ...plain])) {
    for (const path of new Set([...prefixesOf(router).map((prefix) => `${prefix}/y/y/y`), "/a/y/y"]))
      yield ["PATCH", path, { to: to || "/", as: methods[0], pass: "1" }];
  }
}

/** The routes that were registered, and those that some request runs. */
const observe = async ({ files, routes }, framework) => {
  const source = Object.values(files).join("\n");
  const send = framework === "hono" ? sendToHono : sendToExpress;
  const live = new Set();
  const registered = new Set();
  const reads = { A: source.includes("env.A"), B: /env\.B|configure/.test(source) };
  for (const env of ENVIRONMENTS.filter((each) => Object.keys(each).every((name) => reads[name]))) {
    const served = await start(files, framework, env, {
      hit: (id) => live.add(id),
      registered: (id) => registered.add(id),
    });
    for (const [id, route] of routes.entries()) {
      if (live.has(id) || !registered.has(id)) continue;
      const requests = [...requestsFor(route, source)];
      // In growing batches: most routes run at once, and a turn of the event loop for each request is slow.
      for (let from = 0, size = 2; from < requests.length && !live.has(id); from += size, size *= 4) {
        const batch = requests.slice(from, from + size);
        await Promise.all(batch.flatMap((request) => served.map((app) => send(app, ...request))));
      }
    }
  }
  return { live, registered };
};

const reportOn = (files, lint) => {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "route-lint-")));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    return lint(["."], { cwd });
  } finally {
    rmSync(cwd, { recursive: true });
  }
};

/** Counts the routes of some applications by what is true of them and what the linter says. */
export const compare = async (lint, framework, firstSeed, count) => {
  const totals = { routes: 0, dead: 0, reported: 0, warned: 0, missed: [], falselyReported: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const application = applicationFrom(seed, framework);
    const { diagnostics, failures } = reportOn(application.files, lint);
    if (failures.length > 0) throw new Error(`Seed ${seed}: ${JSON.stringify(failures)}`);
    const { live, registered } = await observe(application, framework);
    const idAt = ({ file, line }) =>
      Number(/\/\* route (\d+)/.exec(application.files[file].split("\n")[line - 1])?.[1]);
    for (const id of registered) {
      const said = diagnostics.filter((each) => idAt(each) === id);
      const error = said.find(({ severity }) => severity === "error");
      totals.routes++;
      if (live.has(id)) {
        if (error) totals.falselyReported.push(`seed ${seed}, route ${id} runs: ${error.message}`);
        continue;
      }
      totals.dead++;
      if (error) totals.reported++;
      else if (said.length > 0) totals.warned++;
      else totals.missed.push(`seed ${seed}, route ${id}`);
    }
  }
  return totals;
};

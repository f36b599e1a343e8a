// From a method and a path to the handler's result, in each way to run the cases. Usage: node --expose-gc dispatch.mjs SIZE
import assert from "node:assert/strict";
import * as bundle from "../../dist/bundle/index.js";
import { heading, race, ratios, spread } from "./lib/race.mjs";
import { compiledScratch, scratch } from "./lib/scratch.mjs";
import { fresh, patternSource, requestsFor, routesOf } from "./lib/table.mjs";

const routes = routesOf(Number(process.argv[2]));

const exchange = (start, { library = "routecase", closes = false } = {}) => `
import { DELETE, GET, P, PATCH, POST, PUT, param, path, router, unmatched } from "routecase";
import { match } from "${library}";
export default ${start}
${routes.map((route, index) => `  .with(${patternSource(route)}, (values) => [${index}, values${closes ? ", req" : ""}])`).join("\n")}
  .with(P._, unmatched)
  .exhaustive();
`;

const inline = "(req) => match(req)";
const files = {
  "router()": scratch("router.js", exchange("router()")),
  // The control, which shows the noise.
  "router(), again": scratch("control.js", exchange("router()")),
  compiled: compiledScratch("compiled.js", exchange(inline)),
  "compiled, closures": compiledScratch("closures.js", exchange(inline, { closes: true })),
  "compiled ts-pattern": compiledScratch("compiled-theirs.js", exchange(inline, { library: "ts-pattern" })),
};
const small = routes.length <= 200;
const uncompiled = {
  uncompiled: scratch("inline.js", exchange(inline)),
  "ts-pattern": scratch("theirs.js", exchange(inline, { library: "ts-pattern" })),
};

// The request is made as an adapter makes it, and that is part of the time.
// The bundle exports what that takes for its other entries, under names of its own.
const [InternalReq, canonicalText] = ["InternalReq", "canonicalText"].map(
  (name) =>
    Object.values(bundle).find((value) => value?.name === name) ?? assert.fail(`The bundle has no ${name}`),
);
const { exchange: connection } = bundle.request("GET", "/");

const measure = async (modules, count) => {
  const requests = requestsFor(routes, count);
  const contenders = {};
  for (const [name, file] of Object.entries(modules)) {
    const body = `/* ${name} */ return (input) => routes(new InternalReq(input.method, canonicalText(input.path), connection))`;
    const make = new Function("routes", "InternalReq", "canonicalText", "connection", body);
    contenders[name] = make((await import(file)).default, InternalReq, canonicalText, connection);
    for (const sent of requests) {
      const [index, values] = contenders[name](sent);
      // ts-pattern hands over the request where a pattern selects nothing.
      assert.deepEqual([index, values instanceof InternalReq ? {} : values], [sent.index, sent.values], name);
    }
  }
  const times = race(contenders, () => requests.map(({ method, path }) => ({ method, path: fresh(path) })));
  for (const [name, values] of Object.entries(times)) console.log(`${name.padEnd(20)} ${spread(values)}`);
  return times;
};

heading(`dispatch, ${routes.length} cases, ns`);
const built = await measure(files, 20_000);
for (const name of Object.keys(files).slice(1)) {
  console.log(
    `=> ${name} takes ${spread(ratios(built[name], built["router()"]), 2)} of router()'s time; target 1.15 at 200 cases`,
  );
}
if (small) {
  const times = await measure(uncompiled, 2_000);
  const ratio = spread(ratios(times["ts-pattern"], times.uncompiled), 2);
  console.log(`=> uncompiled is ${ratio} times as fast as ts-pattern; target 2 at 12 and 50 cases`);
}

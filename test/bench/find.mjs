// `find` against the peers' lookups. Usage: node --expose-gc find.mjs SIZE
import assert from "node:assert/strict";
import FindMyWay from "find-my-way";
import { RegExpRouter } from "hono/router/reg-exp-router";
import { TrieRouter } from "hono/router/trie-router";
import { Memoirist } from "memoirist";
import { addRoute, createRouter } from "rou3";
import { compileRouter } from "rou3/compiler";
import { method, P, param, path, router, unmatched } from "../../dist/bundle/index.js";
import { heading, median, race, ratios, spread } from "./lib/race.mjs";
import { colonPath, fresh, requestsFor, routesOf } from "./lib/table.mjs";

const routes = routesOf(Number(process.argv[2]));

// Applications have several tables, and an engine can specialize code that has met only one.
router()
  .with([method("GET"), path("other", param.string("name"))], () => 200)
  .with(P._, unmatched)
  .exhaustive()
  .find("GET", "/other/table");

const honoRouter = (Kind) => () => {
  const peer = new Kind();
  for (const [index, route] of routes.entries()) peer.add(route.method, colonPath(route), index);
  peer.match("GET", "/");
  // Hono builds its object of params later, outside the time measured here.
  const read = ([[[index, params]], stash]) => [
    index,
    stash ? Object.fromEntries(Object.entries(params).map(([name, at]) => [name, stash[at]])) : params,
  ];
  return [(input) => peer.match(input.method, input.path), read];
};

/** Each gives a lookup, and how to read the route's index and values from its result. */
const builders = {
  routecase() {
    const builder = router();
    for (const route of routes) {
      const parts = route.parts.map((part) => (part.name ? param.string(part.name) : part));
      builder.with([method(route.method), path(...parts)], () => 200);
    }
    const ours = builder.with(P._, unmatched).exhaustive();
    return [(input) => ours.find(input.method, input.path), (found) => [found.index, found.values]];
  },
  memoirist() {
    const peer = new Memoirist();
    for (const [index, route] of routes.entries()) peer.add(route.method, colonPath(route), { index });
    return [(input) => peer.find(input.method, input.path), (found) => [found.store.index, found.params]];
  },
  "rou3 compiled"() {
    const tree = createRouter();
    for (const [index, route] of routes.entries()) addRoute(tree, route.method, colonPath(route), { index });
    const peer = compileRouter(tree);
    return [(input) => peer(input.method, input.path), (found) => [found.data.index, found.params]];
  },
  "find-my-way"() {
    const peer = FindMyWay();
    for (const [index, route] of routes.entries())
      peer.on(route.method, colonPath(route), () => {}, { index });
    return [(input) => peer.find(input.method, input.path), (found) => [found.store.index, found.params]];
  },
  "Hono RegExpRouter": honoRouter(RegExpRouter),
  "Hono TrieRouter": honoRouter(TrieRouter),
};

heading(`find, ${routes.length} routes, ns`);
const requests = requestsFor(routes, 20_000);
const contenders = {};
for (const [name, build] of Object.entries(builders)) {
  let built;
  try {
    built = build();
  } catch (error) {
    if (error.constructor.name !== "UnsupportedPathError") throw error;
    console.log(`${name.padEnd(20)} cannot hold this table`);
    continue;
  }
  const [lookup, read] = built;
  for (const request of requests) {
    const [index, values] = read(lookup(request));
    assert.deepEqual([index, { ...values }], [request.index, request.values], `${name}: ${request.path}`);
  }
  contenders[name] = lookup;
}

const times = race(contenders, () => requests.map(({ method, path }) => ({ method, path: fresh(path) })));
for (const [name, values] of Object.entries(times)) console.log(`${name.padEnd(20)} ${spread(values)}`);
const { routecase, ...peers } = times;
const [fastest, best] = Object.entries(peers).sort(([, a], [, b]) => median(a) - median(b))[0];
console.log(`=> ${spread(ratios(best, routecase), 2)} times as fast as ${fastest}; target 1.3`);

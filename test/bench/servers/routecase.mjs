import { cors, pipe, requestId, secureHeaders, toFetch } from "../../../dist/bundle/index.js";
import { compiled, name, ORIGIN, onNode, serveFetch, stack } from "./setup.mjs";

const { default: table } = await import(compiled);
const routes = stack ? pipe(table, cors({ origins: [ORIGIN] }), secureHeaders(), requestId()) : table;

export const url = onNode
  ? (await (await import("../../../dist/bundle/node.js")).serve(routes, { port: 0 })).url
  : serveFetch(toFetch(routes, { sync: name === "routecase-sync" }));

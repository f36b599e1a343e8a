import type { InternalReq } from "../../http/request/internal-req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { NOT_FOUND, PASSED } from "../algebra/result.js";

/** The host and port that a request is for. The authority of its target wins over its `Host` header. */
const hostOf = (req: InternalReq): string => {
  const { exchange } = req;
  const sent = exchange.header("host")?.toLowerCase();
  // Node's adapters have settled that already, and need no URL to be parsed.
  if (sent && !("request" in exchange)) return sent;
  const { host } = req.url;
  // A URL drops a default port, and a test's `request("GET", "/")` has no authority but its header.
  return sent && (host === "localhost" || sent.replace(/:(?:80|443)$/, "") === host) ? sent : host;
};

/**
 * Selects requests for this host, in any letter case. Any port will do unless `name` has one.
 * @example host("api.example.com")
 */
export const host = (name: string): Filter => {
  const wanted = name.toLowerCase();
  const anyPort = !/:[0-9]+$/.test(wanted);
  return define({ kind: "host", name: wanted }, (req) => {
    const given = req.scope.proxied?.host?.toLowerCase() ?? hostOf(req);
    return (anyPort ? given.replace(/:[0-9]*$/, "") : given) === wanted ? PASSED : NOT_FOUND;
  });
};

import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { NOT_FOUND, PASSED } from "../algebra/result.js";

/**
 * Selects requests for this host, in any letter case. Any port will do unless `name` has one.
 * @example host("api.example.com")
 */
export const host = (name: string): Filter => {
  const wanted = name.toLowerCase();
  const anyPort = !/:[0-9]+$/.test(wanted);
  return define({ kind: "host", name: wanted }, (req) => {
    const given = (req.exchange.header("host") ?? req.url.host).toLowerCase();
    return (anyPort ? given.replace(/:[0-9]*$/, "") : given) === wanted ? PASSED : NOT_FOUND;
  });
};

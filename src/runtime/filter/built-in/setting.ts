import { internalReq } from "../../http/request/internal-req.js";
import type { Req } from "../../http/request/req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { pass } from "../algebra/result.js";

/**
 * A key for `provide`, and the filter that reads it.
 * @example const pageSize: Setting<"pageSize", number> = setting("pageSize", 20);
 */
export interface Setting<Name extends string, T> extends Filter<{ [Key in Name]: T }> {
  /** The value in force for this request. */
  get(req: Req): T;
}

/**
 * A typed value that routers are configured with. The innermost `provide` wins; without one the default
 * holds, and without a default reading it is an error.
 * @example const pageSize = setting("pageSize", 20);
 * @example const db = setting<"db", Database>("db");
 */
export const setting = <Name extends string, T>(
  name: Name,
  ...fallback: [fallback?: T]
): Setting<Name, T> => {
  const get = (req: Req): T => {
    const settings = internalReq(req).scope.settings;
    if (settings?.has(key)) return settings.get(key) as T;
    if (fallback.length > 0) return fallback[0] as T;
    throw new Error(
      `The setting ${JSON.stringify(name)} has no value here: wrap the routes in provide(key, value)`,
    );
  };
  const key: Setting<Name, T> = Object.assign(
    define<{ [Key in Name]: T }>({ kind: "always", name }, (req) => pass({ [name]: get(req) })),
    { get },
  );
  return key;
};

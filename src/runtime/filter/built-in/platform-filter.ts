import { type InternalReq, internalReq } from "../../http/request/internal-req.js";
import type { Req } from "../../http/request/req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { pass } from "../algebra/result.js";

/**
 * A filter that always passes, with what the platform gave beside the request.
 * @example const cloudflare: PlatformFilter<{ env: Env; ctx: WorkerContext }> = worker<Env>();
 */
export interface PlatformFilter<Values> extends Filter<Values> {
  /** The values, for a verifier, middleware or `onError`. */
  get(req: Req): Values;
}

export const platformFilter = <Values extends object>(
  name: string,
  read: (req: InternalReq) => Values,
): PlatformFilter<Values> =>
  Object.assign(
    define<Values>({ kind: "always", name }, (req) => pass(read(req))),
    { get: (req: Req) => read(internalReq(req)) },
  );

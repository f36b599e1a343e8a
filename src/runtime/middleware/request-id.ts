import { andThen } from "../fp.js";
import { withOverrides } from "../http/reply/amend.js";
import { headerPair } from "../http/reply/header-list.js";
import { internalReq } from "../http/request/internal-req.js";
import type { Req } from "../http/request/req.js";
import { around, type Middleware } from "./middleware.js";

interface RequestIdOptions {
  /** `x-request-id` unless given. */
  readonly header?: string;
  /** Makes an id: a random UUID unless given. */
  readonly generate?: () => string;
  /** Whether an id that comes with the request is kept, as it is by default if it looks like one. */
  readonly trust?: boolean;
}

interface RequestId {
  (options?: RequestIdOptions): Middleware;
  /** The request's id, in a handler, other middleware or `onError`. */
  of(req: Req): string | undefined;
}

const PLAUSIBLE = /^[\w.:=+/@-]{1,200}$/;

/**
 * Gives each request an id, which goes into the answer's `X-Request-Id` and `logger`'s line.
 * @example pipe(routes, requestId()) // and in a handler: requestId.of(req)
 */
export const requestId: RequestId = /* @__PURE__ */ Object.assign(
  (options: RequestIdOptions = {}): Middleware => {
    const { header = "x-request-id", generate = () => crypto.randomUUID(), trust = true } = options;
    const [name] = headerPair(header, "");
    return around((req, next) => {
      const sent = trust ? req.exchange.header(name) : undefined;
      const { cache } = req;
      const own = cache.requestId !== undefined || options.generate !== undefined;
      cache.requestId ??= sent && PLAUSIBLE.test(sent) ? sent : generate();
      const id = cache.requestId;
      // Only what `generate` makes can be unfit for a header.
      const pair = own ? headerPair(name, id) : [name, id];
      return andThen(next(), (answer) => withOverrides(answer, pair));
    });
  },
  { of: (req: Req): string | undefined => internalReq(req).cache.requestId },
);

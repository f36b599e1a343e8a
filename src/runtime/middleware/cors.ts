import { isPromise } from "../fp.js";
import { Answer } from "../http/reply/answer.js";
import { type HeaderList, headerList, overlay, varying } from "../http/reply/header-list.js";
import type { Req } from "../http/request/req.js";
import { changingHeaders } from "./header-cache.js";
import { around, type Middleware } from "./middleware.js";
import { type OriginTest, originTest } from "./origins.js";

/**
 * Who may call from another origin, and how.
 * @example const options: CorsOptions = { origins: ["https://app.example.com"], credentials: true };
 */
export interface CorsOptions {
  /** `"*"`, origins such as `https://app.example.com`, or a test. */
  readonly origins: string | readonly string[] | ((origin: string, req: Req) => boolean);
  /** The methods that they may use: any, unless given. */
  readonly methods?: readonly string[];
  /** The headers that they may send: any, unless given. */
  readonly headers?: readonly string[];
  /** The headers that their scripts may read, beyond the few that browsers always show. */
  readonly expose?: readonly string[];
  /** Lets them send cookies. */
  readonly credentials?: boolean;
  /** Seconds for which a browser may remember a preflight. */
  readonly maxAge?: number;
}

/** The test for an origin, or `undefined` where any will do. */
const testOf = (origins: CorsOptions["origins"]): OriginTest | undefined => {
  if (!origins) throw new TypeError('cors() needs origins: a list, a function or "*"');
  return [origins].flat().includes("*") ? undefined : originTest(origins, "cors()");
};

const PREFLIGHT: HeaderList = ["vary", "Access-Control-Request-Method, Access-Control-Request-Headers"];

const accessControl = (values: Record<string, string | undefined>): string[] =>
  headerList(
    Object.entries(values).flatMap(([name, value]) =>
      value ? [[`access-control-${name}`, value] as [string, string]] : [],
    ),
  );

/**
 * Lets pages on other origins call the wrapped routes. A preflight is answered at once, before any guard.
 * @example pipe(routes, cors({ origins: ["https://app.example.com"] }))
 */
export const cors = (options: CorsOptions): Middleware => {
  const allows = testOf(options?.origins);
  const { methods, headers, expose, credentials, maxAge } = options;
  if (credentials && !allows) throw new TypeError('Browsers refuse credentials with origins "*": list them');
  const always = accessControl({ "allow-credentials": credentials ? "true" : undefined });
  const exposed = accessControl({ "expose-headers": expose?.join(", ") });
  const granted = (list: HeaderList, origin: string | undefined, more: HeaderList): HeaderList => {
    const varied = allows ? varying(list, "Origin") : list;
    return origin
      ? overlay(varied, [...accessControl({ "allow-origin": origin }), ...always, ...more])
      : varied;
  };
  const grantTo = (origin?: string): ((answer: Answer) => Answer) =>
    changingHeaders((list) => granted(list, origin, exposed));
  const refuse = grantTo();
  // The origins that a function admits are not kept, since clients can make up any number of them.
  const listed = new Map(
    [options.origins]
      .flat()
      .flatMap((one) => (typeof one === "string" ? [[one, grantTo(one)] as const] : [])),
  );
  return around((req, next) => {
    const origin = allows || req[0] === "OPTIONS" ? req.exchange.header("origin") : undefined;
    const allowed = !allows ? "*" : origin && allows(origin, req) ? origin : undefined;
    const method = origin && req[0] === "OPTIONS" && req.exchange.header("access-control-request-method");
    if (!method) {
      const grant = allowed ? (listed.get(allowed) ?? grantTo(allowed)) : refuse;
      const answer = next();
      return isPromise(answer) ? answer.then(grant) : grant(answer);
    }
    const asked = accessControl({
      "allow-methods": methods?.join(", ") ?? method,
      "allow-headers": headers?.join(", ") ?? req.exchange.header("access-control-request-headers"),
      "max-age": maxAge?.toString(),
    });
    return new Answer(204, granted(PREFLIGHT, allowed, asked), null);
  });
};

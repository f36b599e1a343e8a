import { andThen } from "../fp.js";
import { Answer } from "../http/reply/answer.js";
import { headerList } from "../http/reply/header-list.js";
import type { Req } from "../http/request/req.js";
import { withOverrides, withVary } from "./amend.js";
import { around, type Middleware } from "./middleware.js";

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

const checkOrigin = (origin: string): void => {
  // Apps have schemes of their own, such as capacitor://localhost, for which URL has no origin.
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.host && origin === `${url.protocol}//${url.host}` && !origin.includes("*")) return;
  throw new TypeError(
    `${JSON.stringify(origin)} is not an origin as browsers send it, such as "https://app.example.com": ` +
      "no path, default port or wildcard. For a family of origins, give cors() a function",
  );
};

/** The test for an origin, or `undefined` where any will do. */
const testOf = (origins: CorsOptions["origins"]): ((origin: string, req: Req) => boolean) | undefined => {
  if (typeof origins === "function") {
    return (origin, req) => {
      const verdict: unknown = origins(origin, req);
      if (verdict instanceof Promise) throw new TypeError("The origins test of cors() cannot be async");
      return Boolean(verdict);
    };
  }
  if (!origins) throw new TypeError('cors() needs origins: a list, a function or "*"');
  const list = [origins].flat();
  if (list.includes("*")) return undefined;
  list.forEach(checkOrigin);
  return (origin) => list.includes(origin);
};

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
  return around((req, next) => {
    const origin = req.exchange.header("origin");
    const allowed = !allows ? "*" : origin && allows(origin, req) ? origin : undefined;
    const grant = (answer: Answer, more: readonly string[]): Answer => {
      const varied = allows ? withVary(answer, "Origin") : answer;
      if (!allowed) return varied;
      return withOverrides(varied, [...accessControl({ "allow-origin": allowed }), ...always, ...more]);
    };
    const method = origin && req[0] === "OPTIONS" && req.exchange.header("access-control-request-method");
    if (!method) return andThen(next(), (answer) => grant(answer, exposed));
    return grant(
      new Answer(204, ["vary", "Access-Control-Request-Method, Access-Control-Request-Headers"], null),
      accessControl({
        "allow-methods": methods?.join(", ") ?? method,
        "allow-headers": headers?.join(", ") ?? req.exchange.header("access-control-request-headers"),
        "max-age": maxAge?.toString(),
      }),
    );
  });
};

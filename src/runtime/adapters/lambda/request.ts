import { TOKEN } from "../../../pattern/method.js";
import { canonicalText } from "../../../pattern/url.js";
import { rejectionError } from "../../http/rejection.js";
import type { Exchange, RequestCache } from "../../http/request/exchange.js";
import { InternalReq } from "../../http/request/internal-req.js";
import type { Config } from "../../http/request/options.js";
import { isAuthority } from "../node/target.js";
import { type Format, type LambdaEvent, pairsOf } from "./event.js";

const escaped = (text: string): string => encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD"));

/** An event is JSON, so it can hold characters that a request's target cannot. */
const asTarget = (text: string): string => text.replace(/[^!-~]|#/gu, escaped);

const searchOf = (event: LambdaEvent, format: Format): string => {
  if (format === "2.0") return asTarget(event.rawQueryString ?? "");
  // API Gateway has decoded the query, and a load balancer has not.
  const encode = format === "1.0" ? escaped : asTarget;
  return pairsOf(event.queryStringParameters, event.multiValueQueryStringParameters)
    .map(([name, value]) => `${encode(name)}=${encode(value)}`)
    .join("&");
};

const headersOf = (event: LambdaEvent): Map<string, string> => {
  const headers = new Map<string, string>();
  const lower = <T>(fields: Readonly<Record<string, T>> | null | undefined): [string, T][] =>
    Object.entries(fields ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  const repeated = lower(event.multiValueHeaders);
  const known = new Set(repeated.map(([name]) => name));
  for (const [name, values] of [...repeated, ...lower(event.headers).filter(([name]) => !known.has(name))]) {
    for (const text of TOKEN.test(name) ? [values ?? []].flat() : []) {
      // On every other adapter a header is read byte by byte.
      const value = Buffer.from(`${text}`)
        .toString("latin1")
        .replace(/[\0\r\n]/g, " ");
      const before = headers.get(name);
      headers.set(name, before === undefined ? value : `${before}${name === "cookie" ? "; " : ", "}${value}`);
    }
  }
  if (event.cookies?.length) headers.set("cookie", Buffer.from(event.cookies.join("; ")).toString("latin1"));
  return headers;
};

export class LambdaExchange implements Exchange {
  readonly config: Config;
  readonly search: string;
  readonly peer: string | undefined;
  /** The event and the context that the function was called with. */
  readonly invocation: { readonly event: LambdaEvent; readonly context: unknown };
  cache: RequestCache | undefined;
  readonly #path: string;
  readonly #headers: Map<string, string>;
  readonly #body: Uint8Array;
  #read = false;

  constructor(event: LambdaEvent, context: unknown, format: Format, path: string, config: Config) {
    this.config = config;
    this.search = searchOf(event, format);
    this.peer = event.requestContext?.http?.sourceIp ?? event.requestContext?.identity?.sourceIp;
    this.invocation = { event, context };
    this.#path = path;
    this.#headers = headersOf(event);
    // A copy, since a small Buffer is a view of a pool that holds other requests' bytes.
    this.#body = new Uint8Array(Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8"));
    this.#headers.delete("transfer-encoding");
    if (event.body || this.#headers.has("content-length")) {
      this.#headers.set("content-length", `${this.#body.length}`);
    }
  }

  header(name: string): string | undefined {
    return this.#headers.get(name);
  }

  url(): URL {
    const context = this.invocation.event.requestContext;
    const host = this.header("host") ?? context?.domainName ?? "localhost";
    // Only a load balancer also listens for plain HTTP, and it sets this header itself.
    const scheme = context?.elb && this.header("x-forwarded-proto") === "http" ? "http" : "https";
    const whole = `${scheme}://${host}${this.#path}${this.search && `?${this.search}`}`;
    if (isAuthority(host) && URL.canParse(whole)) return new URL(whole);
    throw rejectionError(400, "The Host header is not a host name");
  }

  headers(): Headers {
    return new Headers([...this.#headers]);
  }

  signal(): AbortSignal {
    // Lambda does not tell a function that its client has left.
    return new AbortController().signal;
  }

  async pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    if (!this.#read && this.#body.length > 0) take(this.#body);
    this.#read = true;
    return true;
  }
}

export const fromEvent = (
  event: LambdaEvent,
  context: unknown,
  format: Format,
  config: Config,
): InternalReq => {
  const written = (format === "2.0" ? event.rawPath : event.path) as string;
  const path = asTarget(written).replaceAll("?", "%3F").replace(/^\/?/, "/");
  const method = (format === "2.0" ? event.requestContext?.http?.method : event.httpMethod) as string;
  return new InternalReq(
    method,
    canonicalText(path),
    new LambdaExchange(event, context, format, path, config),
  );
};

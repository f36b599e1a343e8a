import { Rejection } from "../http/rejection.js";
import type { Reply } from "../http/reply/reply.js";
import { internalReq } from "../http/request/internal-req.js";
import { remainingSegments } from "./remaining.js";

type FetchHandler = (request: Request, ...extras: never[]) => Response | Promise<Response>;

/** The URL with only its last `count` segments, as they were written, and its trailing slash. */
const keepLast = (whole: URL, count: number): URL => {
  const url = new URL(whole);
  const written = url.pathname.split("/");
  url.pathname = `/${written.slice(written.length - count - (written.at(-1) === "" ? 1 : 0)).join("/")}`;
  return url;
};

/**
 * A handler that hands the request to a Fetch handler, or to an object with a `fetch` method, for a case that
 * ends in `rest()`. It sees the remaining path, or with `keepPrefix` the whole. Its answer is final.
 * @example .with([ANY, path("legacy", rest())], mountFetch(honoApp))
 */
export const mountFetch = (
  app: FetchHandler | { readonly fetch: FetchHandler },
  { keepPrefix = false }: { readonly keepPrefix?: boolean } = {},
): ((values: unknown, req: readonly unknown[]) => Reply) => {
  const handler = typeof app === "function" ? app : app?.fetch;
  if (typeof handler !== "function") {
    throw new TypeError("mountFetch() takes a function of a Request, or an object with one as its fetch");
  }
  return (_values, given) => {
    const req = internalReq(given);
    const { method, headers, signal } = req;
    if (/^(?:CONNECT|TRACE|TRACK)$/i.test(method)) {
      return new Rejection(501, `A Fetch handler cannot be given the method ${method}`);
    }
    const url = keepPrefix ? req.url : keepLast(req.url, remainingSegments(req, "mountFetch").length);
    const body = method === "GET" || method === "HEAD" ? null : req.stream();
    const request = new Request(url.href, { method, headers, signal, body, duplex: "half" } as RequestInit);
    // A Request follows its signal only while something holds it, and the handler may hold only the signal.
    signal.addEventListener("abort", () => request, { once: true });
    return handler.call(app, request, ...((req.exchange.extras ?? []) as never[]));
  };
};

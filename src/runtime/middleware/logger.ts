import { TEXT } from "../../pattern/subject.js";
import { andThen } from "../fp.js";
import type { InternalReq } from "../http/request/internal-req.js";
import type { Req } from "../http/request/req.js";
import { report } from "../http/run-routes.js";
import { matchedRoute } from "../match/matched-route.js";
import { around, type Middleware, nextBegun } from "./middleware.js";

/**
 * One answered request, for a structured log.
 * @example logger({ write: (_line, entry: LogEntry) => console.log(JSON.stringify(entry)) })
 */
export interface LogEntry {
  readonly method: string;
  /** Percent-encoded, and without the query, which may hold secrets. */
  readonly path: string;
  /** The template that matched, such as `/cars/{carId}`, through all mounts; `undefined` on a miss. */
  readonly route?: string | undefined;
  readonly status: number;
  /** Milliseconds until the answer, or the first chunk of its stream, was ready. */
  readonly ms: number;
  /** Set where `requestId` is in use. */
  readonly requestId: string | undefined;
}

interface LoggerOptions {
  /** Takes each line, in place of `console.log`. */
  readonly write?: (line: string, entry: LogEntry, req: Req) => unknown;
}

/** Text as one word of visible ASCII, which can neither start a line nor drive a terminal. */
const word = (text: string): string =>
  text.replace(/[^!-~]/gu, (char) => encodeURIComponent(/\p{Surrogate}/u.test(char) ? "\uFFFD" : char));

const pathOf = (req: InternalReq): string => {
  try {
    return req.url.pathname;
  } catch {
    // A request with a bad Host header has no URL, and is still worth a line.
    return req[1][TEXT] || "/";
  }
};

/**
 * Writes a line for each request, such as `GET /cars/7 200 1.3ms`.
 * @example pipe(routes, logger())
 */
export const logger = ({ write = (line) => console.log(line) }: LoggerOptions = {}): Middleware => {
  if (typeof write !== "function") throw new TypeError("logger() takes write as a function of a line");
  const log = async (req: InternalReq, status: number, start: number): Promise<unknown> => {
    const ms = Math.round((performance.now() - start) * 10) / 10;
    const { requestId } = req.cache;
    const route = matchedRoute(req);
    const entry = { method: word(req[0]), path: word(pathOf(req)), route, status, ms, requestId };
    const line = `${entry.method} ${entry.path} ${status} ${ms}ms${requestId ? ` ${word(requestId)}` : ""}`;
    return write(line, entry, req);
  };
  return around((req, next) => {
    const start = performance.now();
    return andThen(nextBegun(req, next), (answer) => {
      // A log that fails must not cost the client its answer.
      log(req, answer.status, start).catch((error) => report(error, req));
      return answer;
    });
  });
};

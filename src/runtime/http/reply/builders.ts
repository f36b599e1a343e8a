import { andThen } from "../../fp.js";
import { Answer, type AnswerBody } from "./answer.js";
import { byteStream, type Chunks } from "./byte-stream.js";
import type { HeaderList } from "./header-list.js";
import { PLAIN_TEXT, type Reply, toAnswer } from "./reply.js";

/**
 * A status, or a status and headers as for a Fetch `Response`.
 * @example json(car, 201)
 */
export type ReplyInit = number | { readonly status?: number; readonly headers?: HeadersInit };

const JSON_TYPE: HeaderList = ["content-type", "application/json"];

const build = (list: HeaderList, body: AnswerBody, init: ReplyInit | undefined): Answer => {
  const answer = new Answer(200, list, body);
  if (init === undefined) return answer;
  return answer.with(
    typeof init === "number" ? { status: init } : { status: init.status, headers: init.headers },
  );
};

const bigintAsText = (_key: string, value: unknown): unknown =>
  typeof value === "bigint" ? `${value}` : value;

const stringify = (value: unknown): string | undefined => {
  // A replacer halves the speed, so it is used only after the plain call has failed.
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, bigintAsText);
  }
};

/**
 * A JSON reply. A `bigint` is sent as a string of digits, and `undefined` as `null`.
 * @example json(car, { status: 201, headers: { location: "/cars/7" } })
 */
export const json = (value: unknown, init?: ReplyInit): Answer => {
  if (value instanceof Promise) throw new TypeError("json() was given a promise: await it first");
  return build(JSON_TYPE, stringify(value) ?? "null", init);
};

/**
 * A `text/plain` reply.
 * @example text("Gone fishing", 503)
 */
export const text = (body: string, init?: ReplyInit): Answer => build(PLAIN_TEXT, String(body), init);

/**
 * A streamed reply with a status or headers of its own. The source is read as fast as the client takes it.
 * @example stream(rows(), { headers: { "content-type": "text/csv" } })
 */
export const stream = (chunks: Chunks, init?: ReplyInit): Answer =>
  build(["content-type", "application/octet-stream"], byteStream(chunks), init);

// Escapes already there are kept. A backslash is escaped because browsers take it for a slash.
const NOT_IN_URL = /%(?![0-9a-f]{2})|[^!#-;=?-[\]_a-z~]/gi;

/**
 * A redirect, 302 unless told otherwise. Characters that a URL cannot hold are escaped.
 * @example redirect("/cars/7", 303)
 */
export const redirect = (url: string | URL, status: 300 | 301 | 302 | 303 | 307 | 308 = 302): Answer => {
  if (![300, 301, 302, 303, 307, 308].includes(status)) {
    throw new RangeError(`redirect() takes the status 300, 301, 302, 303, 307 or 308, not ${status}`);
  }
  const location = String(url)
    .replace(/\P{ASCII}+/gu, (run) => encodeURI(run.replace(/\p{Surrogate}/gu, "\uFFFD")))
    .replace(NOT_IN_URL, encodeURIComponent);
  return new Answer(status, ["location", location], null);
};

/**
 * Any reply with more headers. They replace those of the same names; a `Set-Cookie` is added.
 * @example withHeaders(findCar(carId), { "cache-control": "max-age=60" })
 */
export const withHeaders = (reply: Reply, headers: HeadersInit): Answer | Promise<Answer> =>
  andThen(toAnswer(reply), (answer) => answer.with({ headers }));

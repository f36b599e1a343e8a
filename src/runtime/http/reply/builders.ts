import { andThen } from "../../fp.js";
import { Answer, type AnswerBody, checkedStatus } from "./answer.js";
import { awaited } from "./awaited.js";
import { byteStream, isChunks } from "./byte-stream.js";
import type { AnyContents, Like, Sent } from "./contents.js";
import { type HeaderList, type HeaderValues, headerList, overlay } from "./header-list.js";
import { BINARY, PLAIN_TEXT, type Reply, type Streamed, toAnswer } from "./reply.js";

/**
 * A status, or a status and headers as for a Fetch `Response`.
 * @example json(car, 201)
 */
export type ReplyInit<Status extends number = number> =
  Status | { readonly status?: Status; readonly headers?: HeaderValues };

const JSON_TYPE: HeaderList = ["content-type", "application/json"];

const build = (list: HeaderList, body: AnswerBody, init: ReplyInit | undefined): Answer => {
  if (init === undefined) return new Answer(200, list, body);
  if (typeof init === "number") return new Answer(checkedStatus(init), list, body);
  const { status = 200, headers } = init;
  return new Answer(checkedStatus(status), headers ? overlay(list, headerList(headers)) : list, body);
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
export const json = <Value, Status extends number = 200>(
  value: Value,
  init?: ReplyInit<Status>,
): Answer<Sent<NoInfer<Status>, Value> | AnyContents> =>
  build(JSON_TYPE, stringify(awaited(value, "json()")) ?? "null", init);

/**
 * A `text/plain` reply.
 * @example text("Gone fishing", 503)
 */
export const text = <Status extends number = 200>(
  body: string,
  init?: ReplyInit<Status>,
): Answer<Sent<NoInfer<Status>> | AnyContents> => build(PLAIN_TEXT, String(awaited(body, "text()")), init);

/**
 * A streamed reply with a status or headers of its own. The source is read as fast as the client takes it.
 * @example stream(rows(), { headers: { "content-type": "text/csv" } })
 */
export const stream = <Status extends number = 200>(
  chunks: Streamed,
  init?: ReplyInit<Status>,
): Answer<Sent<NoInfer<Status>> | AnyContents> => {
  if (!isChunks(awaited(chunks, "stream()"))) {
    throw new TypeError(
      "stream() takes a stream or an async iterable, such as the result of an async generator",
    );
  }
  return build(BINARY, byteStream(chunks), init);
};

// Escapes already there are kept. A backslash is escaped because browsers take it for a slash.
const NOT_IN_URL = /%(?![0-9a-f]{2})|[^!#-;=?-[\]_a-z~]/gi;

/**
 * A redirect, 302 unless told otherwise. Characters that a URL cannot hold are escaped.
 * @example redirect("/cars/7", 303)
 */
export const redirect = (
  url: string | URL,
  status: 300 | 301 | 302 | 303 | 307 | 308 = 302,
): Answer<Sent<300 | 301 | 302 | 303 | 307 | 308> | AnyContents> => {
  if (![300, 301, 302, 303, 307, 308].includes(status)) {
    throw new RangeError(`redirect() takes the status 300, 301, 302, 303, 307 or 308, not ${status}`);
  }
  const location = String(awaited(url, "redirect()"))
    .replace(/\P{ASCII}+/gu, (run) => encodeURI(run.replace(/\p{Surrogate}/gu, "\uFFFD")))
    .replace(NOT_IN_URL, encodeURIComponent);
  return new Answer(status, ["location", location], null);
};

/**
 * Any reply with more headers. They replace those of the same names; a `Set-Cookie` is added.
 * @example withHeaders(findCar(carId), { "cache-control": "max-age=60" })
 */
export const withHeaders = <Of extends Reply>(
  reply: Of,
  headers: HeaderValues,
): Answer<Like<Of> | AnyContents> | Promise<Answer<Like<Of> | AnyContents>> =>
  andThen(toAnswer(reply), (answer) => answer.with({ headers }));

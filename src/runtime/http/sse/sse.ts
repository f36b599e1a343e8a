import { checkedDelay } from "../delay.js";
import { Answer } from "../reply/answer.js";
import { awaited } from "../reply/awaited.js";
import { byteStream, type Chunks, encoder, isChunks } from "../reply/byte-stream.js";
import type { HeaderValues } from "../reply/header-list.js";
import { internalReq } from "../request/internal-req.js";
import type { Req } from "../request/req.js";
import { eventText, type ServerEvent } from "./event-text.js";
import { withPings } from "./pings.js";

type Events = Chunks<ServerEvent | string | Answer>;

interface SseOptions {
  /** Milliseconds of silence before a keep-alive comment: 5000 unless given, `Infinity` for none. */
  readonly ping?: number;
  readonly headers?: HeaderValues;
}

interface Subscription {
  /** The `id` of the last event that a reconnecting client received. */
  readonly lastEventId: string | undefined;
  /** Aborts when no more events are wanted. Pass it to whatever the source waits for. */
  readonly signal: AbortSignal;
}

// The last two keep compressors and nginx from holding events back.
const HEADERS = [
  "content-type",
  "text/event-stream",
  "cache-control",
  "no-cache, no-transform",
  "x-accel-buffering",
  "no",
];

const answerEvents = (events: Events, { ping = 5000, headers }: SseOptions, stop?: () => void): Answer => {
  if (!isChunks(awaited(events, "sse()"))) {
    throw new TypeError("sse() takes an async iterable of events, such as the result of an async generator");
  }
  const bytes = byteStream(events, (event) => encoder.encode(eventText(event)));
  return new Answer(200, HEADERS, withPings(bytes, checkedDelay(ping, "The ping"), stop)).with({ headers });
};

/** Browsers send the id as UTF-8, and a header is read byte by byte. */
const lastEventIdOf = (req: Req): string | undefined => {
  const id = req.header("last-event-id");
  return id ? new TextDecoder().decode(Uint8Array.from(id, (char) => char.charCodeAt(0))) : undefined;
};

/**
 * A reply of server-sent events, with keep-alive pings. The source is cancelled when the client leaves.
 * @example sse(prices())
 */
export function sse(source: Events, options?: SseOptions): Answer;
/**
 * Server-sent events from a source that is told where the client left off, and when to stop.
 * @example (_, req) => sse(req, ({ lastEventId, signal }) => pricesAfter(lastEventId, signal))
 */
export function sse(
  req: readonly unknown[],
  subscribe: (subscription: Subscription) => Events,
  options?: SseOptions,
): Answer;
export function sse(
  first: Events | readonly unknown[],
  second: SseOptions | ((subscription: Subscription) => Events) = {},
  options: SseOptions = {},
): Answer {
  if (typeof second !== "function") return answerEvents(first as Events, second);
  const controller = new AbortController();
  const events = second({ lastEventId: lastEventIdOf(internalReq(first)), signal: controller.signal });
  return answerEvents(events, options, () => controller.abort());
}

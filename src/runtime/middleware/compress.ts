import Negotiator from "negotiator";
import { onWorkerd } from "../http/platform.js";
import { withVary } from "../http/reply/amend.js";
import { type Answer, type AnswerBody, isBodiless } from "../http/reply/answer.js";
import { encoder, isWebStream, STAGE, type Staged } from "../http/reply/byte-stream.js";
import { unmodifiedOf } from "../http/reply/precondition.js";
import type { Req } from "../http/request/req.js";
import { type Coding, compressBytes, compressStream } from "./compressor.js";
import { flushingStream } from "./flushing-compressor.js";
import { afterwards, type Middleware } from "./middleware.js";

// Not event streams or JSON lines, whose clients and proxies expect them plain.
const COMPRESSIBLE =
  /^(?:text\/(?!event-stream)[^;\s]+|application\/(?:json|javascript|xml|wasm)|[^;\s]+\+(?:json|xml)|font\/[ot]tf)\s*(?:;|$)/i;

const isCompressible = (answer: Answer): boolean =>
  !isBodiless(answer.status) &&
  answer.status !== 206 &&
  COMPRESSIBLE.test(answer.header("content-type") ?? "") &&
  answer.header("content-encoding") === undefined &&
  !/\bno-transform\b/i.test(answer.header("cache-control") ?? "");

const codingFor = (accepted: string | undefined): Coding | undefined => {
  if (!accepted) return undefined;
  const codings = new Negotiator({ headers: { "accept-encoding": accepted } });
  const best = codings.encodings(["gzip", "deflate", "identity"])[0];
  return best === "identity" ? undefined : (best as Coding | undefined);
};

/** Whether the body is known to have fewer than `threshold` bytes. */
const isSmall = (answer: Answer, threshold: number): boolean => {
  const { body } = answer;
  // A character is one byte at least.
  if (typeof body === "string") return body.length < threshold && encoder.encode(body).length < threshold;
  return (body instanceof Uint8Array ? body.length : Number(answer.header("content-length"))) < threshold;
};

/** The bytes are no longer those that a strong tag or a range would refer to. */
const weakened = (answer: Answer): Answer => {
  const etag = answer.header("etag");
  const whole = answer.without("accept-ranges");
  return etag && !etag.startsWith("W/") ? whole.with({ headers: { etag: `W/${etag}` } }) : whole;
};

const encoded = (answer: Answer, coding: Coding, body: AnswerBody): Answer =>
  weakened(answer).with({ body, headers: { "content-encoding": coding } });

/** Whether a 304 stands for a compressed answer. Of a handler's own 304, only the client's tag can tell. */
const wasCompressed = (answer: Answer, req: Req, threshold: number): boolean => {
  const whole = unmodifiedOf(req);
  if (!whole) return req.header("if-none-match")?.includes(`W/${answer.header("etag")}`) === true;
  return isCompressible(whole) && !isSmall(whole, threshold) && !!codingFor(req.header("accept-encoding"));
};

/** Text of unknown length, which a client shows as it comes. */
const isLive = (answer: Answer): boolean =>
  answer.header("content-length") === undefined &&
  /^text\/(?:html|plain)/i.test(answer.header("content-type") ?? "");

/**
 * Compresses text, JSON and the like with gzip or deflate, for clients that accept it. A body known to be
 * smaller than `threshold` bytes, 1024 unless given, is left alone.
 * @example pipe(routes, compress())
 */
export const compress = ({ threshold = 1024 }: { readonly threshold?: number } = {}): Middleware => {
  if (!(threshold >= 0)) throw new RangeError("compress() takes a threshold of 0 or more bytes");
  return afterwards((given, req) => {
    if (given.status === 304) {
      return withVary(wasCompressed(given, req, threshold) ? weakened(given) : given, "Accept-Encoding");
    }
    const { body } = given;
    if (body === null || !isCompressible(given)) return given;
    const answer = withVary(given, "Accept-Encoding");
    const coding = isSmall(given, threshold) ? undefined : codingFor(req.header("accept-encoding"));
    if (!coding) return answer;
    if (isWebStream(body)) {
      const compressed: Staged | undefined =
        flushingStream(body, coding) ?? (isLive(given) ? undefined : compressStream(body, coding));
      if (!compressed) return answer;
      if ((body as Staged)[STAGE] === "generator") compressed[STAGE] = "generator";
      return encoded(answer, coding, compressed);
    }
    // workerd itself compresses text that names gzip.
    if (typeof body === "string" && coding === "gzip" && onWorkerd()) return encoded(answer, coding, body);
    const bytes = typeof body === "string" ? encoder.encode(body) : body;
    return compressBytes(bytes, coding).then((compressed) => encoded(answer, coding, compressed));
  });
};

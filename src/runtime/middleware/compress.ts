import Negotiator from "negotiator";
import { type Answer, type AnswerBody, isBodiless } from "../http/reply/answer.js";
import { encoder } from "../http/reply/byte-stream.js";
import { withVary } from "./amend.js";
import { type Coding, compressBytes, compressStream } from "./compressor.js";
import { type Middleware, mapAnswer } from "./middleware.js";

// Not event streams or JSON lines: a compressor holds back what it has until it has enough.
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

const encoded = (answer: Answer, coding: Coding, body: AnswerBody): Answer => {
  const etag = answer.header("etag");
  // The bytes are no longer those that a strong tag or a range would refer to.
  const weak = etag && !etag.startsWith("W/") ? { etag: `W/${etag}` } : undefined;
  return answer.without("accept-ranges").with({ body, headers: { "content-encoding": coding, ...weak } });
};

/**
 * Compresses text, JSON and the like with gzip or deflate, for clients that accept it. A body known to be
 * smaller than `threshold` bytes, 1024 unless given, is left alone.
 * @example pipe(routes, compress())
 */
export const compress = ({ threshold = 1024 }: { readonly threshold?: number } = {}): Middleware => {
  if (!(threshold >= 0)) throw new RangeError("compress() takes a threshold of 0 or more bytes");
  return mapAnswer((given, req) => {
    if (given.status === 304) return withVary(given, "Accept-Encoding");
    if (given.body === null || !isCompressible(given)) return given;
    const answer = withVary(given, "Accept-Encoding");
    const coding = codingFor(req.header("accept-encoding"));
    if (!coding) return answer;
    const body = typeof given.body === "string" ? encoder.encode(given.body) : given.body;
    const size = body instanceof Uint8Array ? body.length : Number(given.header("content-length"));
    if (size < threshold) return answer;
    // workerd compresses whatever names a coding, and would do so a second time.
    if (globalThis.navigator?.userAgent === "Cloudflare-Workers") return encoded(answer, coding, body);
    if (!(body instanceof Uint8Array)) return encoded(answer, coding, compressStream(body, coding));
    return compressBytes(body, coding).then((bytes) => encoded(answer, coding, bytes));
  });
};

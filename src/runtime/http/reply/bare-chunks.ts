// A generator that a handler returns bare is made a stream only by the adapter or by `middleware()`, and so outside
// the `AsyncLocalStorage` of a function that wraps the routes by hand.
import type { RequestCache } from "../request/exchange.js";
import type { InternalReq } from "../request/internal-req.js";
import { inThisContext } from "./async-context.js";
import { type Bytes, byteStream, type Chunks, holdErrors } from "./byte-stream.js";

type Cache = RequestCache & { bare?: { readonly chunks: unknown; toStream(): Promise<Bytes> } };

const note = (chunks: Chunks, cache: Cache): void => {
  holdErrors(chunks);
  // Each router around the innermost sees the same reply.
  if (cache.bare?.chunks !== chunks)
    cache.bare = { chunks, toStream: inThisContext(() => byteStream(chunks)) };
};

/** What a handler has just returned. If that is an async iterable, the context of now is kept for it. */
export const keepContext = (reply: unknown, req: InternalReq): unknown => {
  if (typeof reply === "object" && (reply as AsyncIterable<unknown> | null)?.[Symbol.asyncIterator]) {
    note(reply as Chunks, req.cache);
  }
  return reply;
};

/** Bare chunks as a stream, which runs in the context that was kept for them, or else in this one. */
export const streamOf = (chunks: Chunks, req: InternalReq | undefined): Bytes | Promise<Bytes> => {
  const bare = (req?.exchange.cache as Cache | undefined)?.bare;
  return bare?.chunks === chunks ? bare.toStream() : byteStream(chunks);
};

import { RejectionError } from "../http/rejection.js";
import { type Answer, isBodiless } from "../http/reply/answer.js";
import { ignore } from "../http/reply/awaited.js";
import {
  asBytes,
  type Bytes,
  encoder,
  isWebStream,
  onDemand,
  STAGE,
  type Staged,
} from "../http/reply/byte-stream.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { answerThrown, discard, report } from "../http/run-routes.js";
import { textResponse } from "./text-response.js";

/** The stream, which fails if it belies its `length`, and whose failures go to `onError` as well. */
const watched = (body: Bytes, length: string | undefined, req: InternalReq): Bytes => {
  const reader = body.getReader();
  let left = Number(length);
  const fail = (error: unknown): void => {
    const isStop = (error as Error | undefined)?.name === "AbortError" && req.exchange.cache?.signal?.aborted;
    if (!isStop && !(error instanceof RejectionError)) report(error, req);
  };
  const read = async (): Promise<{ done: boolean; value?: Uint8Array }> => {
    try {
      const next = await reader.read();
      if (!next.done) left -= asBytes(next.value).length;
      if (next.done ? left > 0 && !cancelled : left < 0) {
        throw new RangeError(`The reply's stream does not have the ${length} bytes of its Content-Length`);
      }
      return next;
    } catch (error) {
      fail(error);
      reader.cancel().catch(ignore);
      throw error;
    }
  };
  let cancelled = false;
  return onDemand(read, (reason) => {
    cancelled = true;
    return reader.cancel(reason).catch((error) => error?.name === "AbortError" || fail(error));
  });
};

const build = (answer: Answer, req: InternalReq): Response => {
  const { status, response } = answer;
  const head = req[0] === "HEAD";
  let body = answer.body;
  const isNative = (body as Staged | null)?.[STAGE] === "native";
  if (response && !head && (isNative || body === null)) return response;
  const { headers } = answer;
  // workerd compresses whatever names a coding, which only text can still need.
  const encodeBody = typeof body === "string" ? "automatic" : "manual";
  if (typeof body === "string") body = encoder.encode(body);
  if (status === 204) headers.delete("content-length");
  else if (!isBodiless(status) && !isWebStream(body) && !(head && !body && headers.has("content-length"))) {
    headers.set("content-length", `${body?.length ?? 0}`);
    headers.delete("transfer-encoding");
  }
  if (head || isBodiless(status)) {
    discard(answer);
    body = null;
  } else if (isWebStream(body) && !isNative) body = watched(body, answer.header("content-length"), req);
  return new Response(body as BodyInit | null, { status, headers, encodeBody } as ResponseInit);
};

/** An answer as a Response. One that the runtime refuses is a 500. */
export const toResponse = (answer: Answer, req: InternalReq): Response => {
  try {
    const { body, status, upgrade } = answer;
    if (upgrade) return upgrade.respond(answer, req);
    const isText = typeof body === "string" && req[0] !== "HEAD" && !isBodiless(status);
    return (isText && textResponse?.(body, status, answer.list)) || build(answer, req);
  } catch (error) {
    discard(answer);
    return build(answerThrown(error, req), req);
  }
};

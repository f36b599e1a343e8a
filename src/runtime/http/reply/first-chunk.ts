import { ignore } from "./awaited.js";
import { type Bytes, onDemand, unread } from "./byte-stream.js";

/** How long the head of a reply waits for the first chunk. A client may be waiting for the head to cause one. */
const PATIENCE_MS = 500;

/** On a stream that is not to be waited for: it is `"begun"` already, or `"native"` and left to the runtime. */
export const STAGE: unique symbol = /* @__PURE__ */ Symbol.for("routecase.stream");

export type Staged = Bytes & { [STAGE]?: "begun" | "native" };

interface Begun {
  /** All of the stream, from its start. */
  readonly body: Bytes;
  /** Absent if the stream is empty, or slow. */
  readonly first: Uint8Array | undefined;
  /** Whether nothing is known to follow `first`. */
  readonly ended: boolean;
}

/** Waits a while for the first chunk of a stream, and rejects if the stream fails before that. */
export const firstChunk = async (stream: Bytes): Promise<Begun> => {
  const reader = unread(stream).getReader();
  let ended = false;
  reader.closed.then(() => {
    ended = true;
  }, ignore);
  let pending: ReturnType<typeof reader.read> | undefined = reader.read();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), PATIENCE_MS);
  });
  const result = await Promise.race([pending, late]).finally(() => clearTimeout(timer));
  const read = (): ReturnType<typeof reader.read> => {
    const next = pending ?? reader.read();
    pending = undefined;
    return next;
  };
  const body: Staged = onDemand(read, (reason) => reader.cancel(reason));
  body[STAGE] = "begun";
  return { body, first: result?.value, ended };
};

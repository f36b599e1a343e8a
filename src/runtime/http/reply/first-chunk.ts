import { ignore } from "./awaited.js";
import { type Bytes, onDemand, STAGE, type Staged, unread } from "./byte-stream.js";

/** How long the head of a reply waits for the first chunk. A client may be waiting for the head to cause one. */
const PATIENCE_MS = 500;
/** A generator's first step is often the look-up that decides the status. Bun gives up on a request after 10 s. */
const GENERATOR_PATIENCE_MS = 5000;

interface Begun {
  /** All of the stream, from its start. */
  readonly body: Bytes;
  /** Absent if the stream is empty, or slow. */
  readonly first: Uint8Array | undefined;
  /** Whether `first` is all that there is. Known only where asked for. */
  readonly ended: boolean;
}

const within = <T>(ms: number, promise: Promise<T>): Promise<T | undefined> =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });

/** Waits a while for the first chunk of a stream, and rejects if the stream fails before that. */
export const firstChunk = async (stream: Bytes, findEnd = false): Promise<Begun> => {
  const patience = (stream as Staged)[STAGE] === "generator" ? GENERATOR_PATIENCE_MS : PATIENCE_MS;
  const reader = unread(stream).getReader();
  const ahead: ReturnType<typeof reader.read>[] = [];
  const readAhead = (ms: number) => {
    const next = reader.read();
    ahead.push(next);
    return within(ms, next);
  };
  const first = (await readAhead(patience))?.value;
  const second = first && findEnd ? await readAhead(0).catch(ignore) : undefined;
  const body: Staged = onDemand(
    () => ahead.shift() ?? reader.read(),
    (reason) => reader.cancel(reason),
  );
  body[STAGE] = "begun";
  return { body, first, ended: second?.done === true };
};

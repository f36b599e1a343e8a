import { brandOf } from "../../../pattern/brand.js";
import { inThisContext } from "./async-context.js";
import { ignore } from "./awaited.js";

/** A streamed body. Text chunks are sent as UTF-8. A Node `Readable` and an async generator both fit. */
export type Chunks<T = Uint8Array | string> = ReadableStream<T> | AsyncIterable<T>;

export type Bytes = ReadableStream<Uint8Array>;

/**
 * How long a stream is waited for before its head is sent: a `"generator"` longest, one that is `"begun"` no more,
 * and a `"native"` one, which is left to the runtime, not at all.
 */
export const STAGE: unique symbol = /* @__PURE__ */ Symbol.for("routecase.stream");

export type Staged = Bytes & { [STAGE]?: "generator" | "begun" | "native" | undefined };

export const encoder: InstanceType<typeof TextEncoder> = /* @__PURE__ */ new TextEncoder();

/** A buffer or a view of one as a `Uint8Array`, also where it was made in another realm, as under Jest. */
export const bytesOf = (value: unknown): Uint8Array | undefined => {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = (value as ArrayBuffer | undefined)?.[Symbol.toStringTag] === "ArrayBuffer";
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
};

/** Whether this is a web stream, of the platform or of a ponyfill. */
export const isWebStream = (value: unknown): value is Bytes =>
  typeof (value as Bytes | undefined)?.getReader === "function";

export const isChunks = (value: unknown): value is Chunks =>
  isWebStream(value) || Symbol.asyncIterator in Object(value);

export const asBytes = (chunk: unknown): Uint8Array => {
  const bytes =
    typeof chunk === "string" || brandOf(chunk) === "markup" ? encoder.encode(`${chunk}`) : bytesOf(chunk);
  if (bytes) return bytes;
  throw new TypeError("A streamed reply must yield strings or Uint8Arrays");
};

export const unread = <T>(stream: ReadableStream<T>): ReadableStream<T> => {
  if (stream.locked) throw new TypeError("The reply's stream has been read: make a new one for each request");
  return stream;
};

/** A stream that calls `read` only on demand, and `cancel` also where a chunk cannot be made bytes. */
export const onDemand = <T>(
  read: () => Promise<{ readonly done?: boolean; readonly value?: T }>,
  cancel: (reason?: unknown) => Promise<unknown>,
  encode: (chunk: T) => Uint8Array = asBytes,
): Bytes => {
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const { done, value } = await read();
    if (done) return controller.close();
    try {
      controller.enqueue(encode(value as T));
    } catch (error) {
      cancel().catch(ignore);
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel: cancel as () => Promise<void> }, { highWaterMark: 0 });
};

interface NodeStream {
  on?(event: "error", listener: () => void): void;
  destroy?(): void;
}

/** A Node stream that fails before its first read would end the process. That read still gets the error. */
export const holdErrors = (chunks: object): void => (chunks as NodeStream).on?.("error", ignore);

/** Chunks as a stream of bytes that reads its source only on demand, and cancels it when cancelled. */
export const byteStream = <T>(chunks: Chunks<T>, encode?: (chunk: T) => Uint8Array): Bytes => {
  const web = unread(chunks as ReadableStream<T>);
  const iterator = isWebStream(chunks) ? undefined : (chunks as AsyncIterable<T>)[Symbol.asyncIterator]();
  let reader: ReadableStreamDefaultReader<T> | undefined;
  holdErrors(chunks);
  const step = (): Promise<{ done?: boolean; value?: T }> => {
    read = inThisContext(step);
    if (iterator) return iterator.next();
    reader ??= unread(web).getReader();
    return reader.read();
  };
  let read = inThisContext(step);
  const finish = inThisContext(() => iterator?.return?.());
  const cancel = async (reason?: unknown): Promise<void> => {
    // A Node stream's iterator holds back `return` while a read is pending, and ignores it before the first.
    (chunks as NodeStream).destroy?.();
    await (iterator ? finish() : (reader ?? web).cancel(reason));
  };
  const bytes: Staged = onDemand(() => read(), cancel, encode);
  if (iterator && iterator === (chunks as unknown)) bytes[STAGE] = "generator";
  return bytes;
};

/** A streamed body. Text chunks are sent as UTF-8. A Node `Readable` and an async generator both fit. */
export type Chunks<T = Uint8Array | string> = ReadableStream<T> | AsyncIterable<T>;

export const encoder: TextEncoder = /* @__PURE__ */ new TextEncoder();

const asBytes = (chunk: unknown): Uint8Array => {
  if (typeof chunk === "string") return encoder.encode(chunk);
  if (chunk instanceof Uint8Array) return chunk;
  throw new TypeError("A streamed reply must yield strings or Uint8Arrays");
};

interface NodeStream {
  on?(event: "error", listener: () => void): void;
  destroy?(): void;
}

/** Chunks as a stream of bytes that reads its source only on demand, and cancels it when cancelled. */
export const byteStream = <T>(
  chunks: Chunks<T>,
  encode: (chunk: T) => Uint8Array = asBytes,
): ReadableStream<Uint8Array> => {
  const reader = chunks instanceof ReadableStream ? chunks.getReader() : undefined;
  const iterator = reader ? undefined : (chunks as AsyncIterable<T>)[Symbol.asyncIterator]();
  // A Node stream that fails before its first read would end the process. That read still gets the error.
  (chunks as NodeStream).on?.("error", () => {});
  const cancel = async (reason?: unknown): Promise<void> => {
    // A Node stream's iterator holds back `return` while a read is pending, and ignores it before the first.
    (chunks as NodeStream).destroy?.();
    await (reader?.cancel(reason) ?? iterator?.return?.());
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const { done, value } = await (reader?.read() ?? (iterator as AsyncIterator<T>).next());
    if (done) return controller.close();
    try {
      controller.enqueue(encode(value));
    } catch (error) {
      await cancel();
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
};

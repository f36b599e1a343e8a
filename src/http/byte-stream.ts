/** A streamed body. Text chunks are sent as UTF-8. A Node `Readable` and an async generator both fit. */
export type Chunks = ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

export const encoder: TextEncoder = new TextEncoder();

/** Chunks as a stream of bytes that reads its source only on demand, and cancels it when cancelled. */
export const byteStream = (chunks: Chunks): ReadableStream<Uint8Array> => {
  const reader = chunks instanceof ReadableStream ? chunks.getReader() : undefined;
  const iterator = reader
    ? undefined
    : (chunks as AsyncIterable<Uint8Array | string>)[Symbol.asyncIterator]();
  const cancel = async (reason?: unknown): Promise<void> => {
    // A Node stream's iterator holds back `return` while a read is pending, and ignores it before the first.
    (chunks as { destroy?: () => void }).destroy?.();
    await (reader?.cancel(reason) ?? iterator?.return?.());
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const { done, value } = await (reader?.read() ?? (iterator as AsyncIterator<unknown>).next());
    if (done) controller.close();
    else if (typeof value === "string") controller.enqueue(encoder.encode(value));
    else if (value instanceof Uint8Array) controller.enqueue(value);
    else {
      await cancel();
      throw new TypeError("A streamed reply must yield strings or Uint8Arrays");
    }
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
};

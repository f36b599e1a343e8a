export type Coding = "gzip" | "deflate";

type Bytes = Uint8Array<ArrayBuffer>;

/** The whole of `bytes`, compressed. */
export const compressBytes = async (bytes: Uint8Array, coding: Coding): Promise<Uint8Array> => {
  const { readable, writable } = new CompressionStream(coding);
  const writer = writable.getWriter();
  const chunks: Uint8Array[] = [];
  const collect = async (reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  };
  await Promise.all([writer.write(bytes as Bytes), writer.close(), collect(readable.getReader())]);
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
};

/** A compressed stream that reads `source` on demand. On Node, `pipeThrough` reads thousands of chunks ahead. */
export const compressStream = (
  source: ReadableStream<Uint8Array>,
  coding: Coding,
): ReadableStream<Uint8Array> => {
  const input = source.getReader();
  const { readable, writable } = new CompressionStream(coding);
  const [output, writer] = [readable.getReader(), writable.getWriter()];
  let forwarding: Promise<void> | undefined;
  let forwarded = 0;
  const forward = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    for (let next = await output.read(); !next.done; next = await output.read()) {
      controller.enqueue(next.value);
      forwarded++;
    }
    controller.close();
  };
  const cancel = (reason: unknown): Promise<void> => {
    writer.abort(reason).catch(() => {});
    return input.cancel(reason);
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    forwarding ??= forward(controller).catch((error) => controller.error(error));
    try {
      for (const before = forwarded; forwarded === before; ) {
        const { done, value } = await input.read();
        if (done) return await writer.close().then(() => forwarding);
        await writer.write(value as Bytes);
      }
    } catch (error) {
      cancel(error).catch(() => {});
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
};

import { ignore } from "../http/reply/awaited.js";
import type { Bytes } from "../http/reply/byte-stream.js";
import type { Coding } from "./compressor.js";

type Engine = ReturnType<NonNullable<ReturnType<typeof zlibOf>>["createGzip"]>;

/** zlib, where the runtime has it. It is asked for and not imported, so that the other runtimes can load this. */
const zlibOf = () => globalThis.process?.getBuiltinModule?.("node:zlib");

/**
 * A compressed stream that sends what it has whenever `source` pauses, which `CompressionStream` cannot do.
 * `undefined` on a runtime without zlib.
 */
export const flushingStream = (source: Bytes, coding: Coding): Bytes | undefined => {
  const zlib = zlibOf();
  if (!zlib) return undefined;
  const input = source.getReader();
  let engine: Engine | undefined;
  let ahead: ReturnType<typeof input.read> | undefined;
  let forwarded = 0;
  const cancel = (reason: unknown): Promise<void> => {
    engine?.removeAllListeners("data").destroy();
    return input.cancel(reason);
  };
  const compressNext = async (to: Engine): Promise<boolean> => {
    const { done, value } = await (ahead ?? input.read());
    if (done) return new Promise((resolve) => to.on("end", () => resolve(false)).end());
    let more = false;
    ahead = input.read();
    ahead.then(() => {
      more = true;
    }, ignore);
    await new Promise<void>((resolve, reject) =>
      to.write(value, (error) => (error ? reject(error) : resolve())),
    );
    if (!more) await new Promise<void>((resolve) => to.flush(zlib.constants.Z_SYNC_FLUSH, resolve));
    return true;
  };
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    // Made at the first read, so that an answer which is never sent holds no memory of zlib's.
    engine ??= (coding === "gzip" ? zlib.createGzip() : zlib.createDeflate())
      .on("error", (error) => controller.error(error))
      .on("data", (chunk: Uint8Array) => {
        forwarded++;
        controller.enqueue(chunk);
      });
    try {
      for (const before = forwarded; forwarded === before; ) {
        if (!(await compressNext(engine))) return controller.close();
      }
    } catch (error) {
      cancel(error).catch(ignore);
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
};

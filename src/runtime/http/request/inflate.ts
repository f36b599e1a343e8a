import { rejectionError } from "../rejection.js";
import { tooLarge } from "./body-reader.js";
import { ByteBuffer } from "./byte-buffer.js";

/**
 * How a body is compressed, if it is.
 * @throws RejectionError for a coding that not every runtime can inflate.
 */
export const codingOf = (header: string | undefined): "gzip" | "deflate" | undefined => {
  if (!header) return undefined;
  const coding = header
    .toLowerCase()
    .split(",")
    .map((name) => name.trim())
    .filter((name) => name && name !== "identity")
    .join();
  if (coding === "") return undefined;
  if (coding === "gzip" || coding === "x-gzip") return "gzip";
  if (coding === "deflate") return coding;
  throw rejectionError(415, `The Content-Encoding "${header}" is not supported`, {
    headers: { "accept-encoding": "gzip, deflate" },
  });
};

/** Some runtimes inflate a whole chunk at once, and deflate can grow a thousandfold. */
const SLICE = 4096;

/** Inflates a body, and no further than `limit`. */
export const inflate = async (
  bytes: Uint8Array,
  coding: "gzip" | "deflate",
  limit: number,
): Promise<Uint8Array> => {
  if (bytes.length === 0) return bytes;
  let at = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.subarray(at, at + SLICE) as BufferSource);
      else controller.close();
      at += SLICE;
    },
  });
  // .NET, among others, sends "deflate" without zlib's wrapper, whose first two bytes check themselves.
  const [first = 0, second = 0] = bytes;
  const bare = coding === "deflate" && ((first & 15) !== 8 || (first * 256 + second) % 31 !== 0);
  const reader = slices.pipeThrough(new DecompressionStream(bare ? "deflate-raw" : coding)).getReader();
  const inflated = new ByteBuffer();
  while (inflated.size <= limit) {
    const { done, value } = await reader.read().catch(() => {
      throw rejectionError(400, `The body is not valid ${coding}, which its Content-Encoding says it is`);
    });
    if (done) return inflated.bytes();
    inflated.add(value);
  }
  reader.cancel().catch(() => {});
  throw tooLarge(limit);
};

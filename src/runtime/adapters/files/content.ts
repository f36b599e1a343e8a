import type { Stats } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { byteStream } from "../../http/reply/byte-stream.js";
import type { Span } from "./range.js";

const CHUNK = 64 * 1024;

export const etagOf = ({ size, mtimeMs }: Stats): string =>
  `"${size.toString(36)}-${Math.round(mtimeMs * 1000).toString(36)}"`;

const changed = (path: string): Error => new Error(`The file ${path} changed while it was being sent`);

const readAt = async (file: FileHandle, path: string, at: number, length: number): Promise<Uint8Array> => {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let filled = 0; filled < length; ) {
    const { bytesRead } = await file.read(bytes, filled, length - filled, at + filled);
    if (bytesRead === 0) throw changed(path);
    filled += bytesRead;
  }
  return bytes;
};

/** Opens the file anew at the first read, so that an answer which is never sent holds no descriptor. */
async function* chunksOf(path: string, known: Stats, { start, end }: Span): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    const stats = await file.stat();
    if (stats.ino !== known.ino || stats.size < known.size) throw changed(path);
    for (let at = start; at <= end; at += CHUNK) yield readAt(file, path, at, Math.min(CHUNK, end + 1 - at));
  } finally {
    await file.close();
  }
}

/** A span of an open file: the bytes of a small one, a stream of a large one. The caller closes `file`. */
export const contentOf = async (
  file: FileHandle,
  path: string,
  stats: Stats,
  span: Span,
): Promise<Uint8Array | ReadableStream<Uint8Array>> => {
  const length = span.end + 1 - span.start;
  return length <= CHUNK ? readAt(file, path, span.start, length) : byteStream(chunksOf(path, stats, span));
};

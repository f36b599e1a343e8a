import { open } from "node:fs/promises";
import { extname } from "node:path";
import { lookup } from "mrmime";
import { Rejection } from "../../http/rejection.js";
import { Answer } from "../../http/reply/answer.js";
import { precondition } from "../../http/reply/precondition.js";
import type { Req } from "../../http/request/req.js";
import { contentOf, etagOf } from "./content.js";
import { rangeOf } from "./range.js";

const typeOf = (name: string): string => {
  const extension = extname(name).toLowerCase();
  // The table has only standard types, and a prototype.
  const type: unknown = extension === ".ico" ? "image/x-icon" : lookup(extension);
  if (typeof type !== "string") return "application/octet-stream";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
};

/** The answer for the file at `path`, asked for as `name`: all of it, a range, a 304, a 412 or a 416. */
export const answerFile = async (
  req: Req,
  path: string,
  name: string,
  headers: Record<string, string>,
): Promise<Answer | Rejection> => {
  const file = await open(path);
  try {
    const stats = await file.stat();
    const whole = new Answer(200, [], null).with({
      headers: {
        "content-type": typeOf(name),
        etag: etagOf(stats),
        "last-modified": stats.mtime.toUTCString(),
        "accept-ranges": "bytes",
        ...headers,
      },
    });
    const instead = precondition(req, whole);
    if (instead) return instead;
    const range = rangeOf(req, whole, stats.size);
    if (range === "unsatisfiable") {
      return new Rejection(416, `The file has ${stats.size} bytes`, {
        headers: { "content-range": `bytes */${stats.size}` },
      });
    }
    const span = range ?? { start: 0, end: stats.size - 1 };
    return whole.with({
      status: range ? 206 : 200,
      // Also for HEAD, so that middleware treats it as it would the GET.
      body: await contentOf(file, path, stats, span),
      headers: {
        "content-length": `${span.end + 1 - span.start}`,
        ...(range && { "content-range": `bytes ${span.start}-${span.end}/${stats.size}` }),
      },
    });
  } finally {
    await file.close();
  }
};

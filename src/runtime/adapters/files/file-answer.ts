import { open } from "node:fs/promises";
import { Rejection } from "../../http/rejection.js";
import { Answer } from "../../http/reply/answer.js";
import { precondition } from "../../http/reply/precondition.js";
import type { Req } from "../../http/request/req.js";
import { contentOf, etagOf } from "./content.js";
import { typeOf } from "./media-type.js";
import { rangeOf } from "./range.js";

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
        "content-type": await typeOf(name),
        "content-length": `${stats.size}`,
        etag: etagOf(stats),
        // A date in the future would have clients keep this version past the next change (RFC 9110, 8.8.2.1).
        "last-modified": new Date(Math.min(stats.mtime.getTime(), Date.now())).toUTCString(),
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

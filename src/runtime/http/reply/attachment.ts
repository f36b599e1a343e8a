import { andThen } from "../../fp.js";
import type { Answer } from "./answer.js";
import { awaited } from "./awaited.js";
import { type Reply, type Streamed, toAnswer } from "./reply.js";

const escaped = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;

/** A `Content-Disposition` by RFC 6266: a name in plain ASCII, and by RFC 8187 the exact one if that differs. */
const dispositionOf = (name: string): string => {
  // Some clients take a backslash for no escape, and %41 for one.
  const plain = name
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .replace(/[^ -~]|["\\/]|%(?=[0-9a-fA-F]{2})|=(?=\?)/gu, "_");
  if (plain === name) return `attachment; filename="${name}"`;
  const exact = encodeURIComponent(name.replace(/\p{Surrogate}/gu, "\uFFFD")).replace(/['()*]/g, escaped);
  return `attachment; filename="${plain}"; filename*=UTF-8''${exact}`;
};

/**
 * Any reply as a download with this file name, which may hold any character. A rejection or a redirect is left
 * as it is.
 * @example attachment(text(csv, { headers: { "content-type": "text/csv" } }), "Übersicht 2026.csv")
 */
export function attachment(
  body: string | ArrayBuffer | ArrayBufferView | Blob | Streamed | Answer,
  name: string,
): Answer;
export function attachment(body: Reply, name: string): Answer | Promise<Answer>;
export function attachment(body: Reply, name: string): Answer | Promise<Answer> {
  return andThen(toAnswer(body), (answer) => {
    if (typeof awaited(name, "attachment()") !== "string") {
      throw new TypeError("attachment() takes the content, and then the file's name as a string");
    }
    if (answer.status >= 300) return answer;
    return answer.with({ headers: { "content-disposition": name ? dispositionOf(name) : "attachment" } });
  });
}

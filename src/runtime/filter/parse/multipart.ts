import { essenceOf } from "../../../pattern/media-type.js";
import { rejectionError } from "../../http/rejection.js";
import { charsetOf, decodeText } from "../../http/request/charset.js";
import { clipped } from "../../http/request/clipped.js";
import type { FormValue } from "./nest.js";
import { parametersOf } from "./parameters.js";
import { type BodyPart, malformed, NO_CRLF, NO_EMPTY_LINE, partsOf } from "./parts.js";
import { unescaped } from "./urlencoded.js";

/** The boundaries of browsers, Node's fetch, axios and curl. They escape as HTML does, and so never a backslash. */
const FROM_HTML = /WebKitFormBoundary|gecko|undici|^axios|^-{24}/;

// The three escapes that browsers write in the name of a field or a file.
const asTyped = (name: string | undefined): string | undefined =>
  name?.replace(/%(?:22|0d|0a)/gi, decodeURIComponent);

/** .NET sends a name that is not ASCII only in an extended parameter, such as `filename*` (RFC 8187). */
const nameIn = (parameters: Map<string, string>, key: string): string | undefined => {
  const [, charset, escaped] = /^([\w-]+)'[^']*'(.+)/.exec(parameters.get(`${key}*`) ?? "") ?? [];
  if (!charset || !escaped) return asTyped(parameters.get(key));
  const name = unescaped(escaped, charset.toLowerCase());
  if (name === undefined) throw malformed(`a ${key}* is not valid ${charset}`);
  return name;
};

const headersOf = (head: string): Map<string, string> => {
  const headers = new Map<string, string>();
  for (const line of head.replace(/\r\n(?=[ \t])/g, "").split("\r\n")) {
    if (line === "") continue;
    if (/[\r\n]/.test(line)) throw malformed(NO_CRLF);
    const colon = line.indexOf(":");
    if (colon < 1) throw malformed(NO_EMPTY_LINE);
    const name = line.slice(0, colon).trim().toLowerCase();
    if (name === "content-disposition" && headers.has(name)) throw malformed("a part has two names");
    headers.set(name, line.slice(colon + 1).trim());
  }
  return headers;
};

/** Headers are in the form's charset. Where they do not fit it, they are Latin-1, as HTTP's own once were. */
const headText = (head: Uint8Array, charset: string): string => {
  try {
    return decodeText(head, charset.startsWith("utf") ? "utf-8" : charset);
  } catch {
    return decodeText(head, "latin1");
  }
};

/** The charset of a form: that of its `_charset_` field (RFC 7578, section 4.6), else that of its type. */
const formCharset = (parts: readonly BodyPart[], stated = "utf-8"): string => {
  const naming = parts.find(
    ({ head, content }) =>
      content.length > 0 &&
      content.length < 64 &&
      /;\s*name=(?:"_charset_"|_charset_(?![^\s;]))/i.test(headText(head, "utf-8")),
  );
  return (naming ? decodeText(naming.content, "latin1").trim() : stated).toLowerCase();
};

const entryOf = ({ head, content }: BodyPart, charset: string, escapes: boolean): [string, FormValue] => {
  const headers = headersOf(headText(head, charset));
  const disposition = parametersOf(headers.get("content-disposition") ?? "", escapes);
  if (!disposition) throw malformed("a part's Content-Disposition cannot be read");
  const name = nameIn(disposition, "name");
  if (name === undefined) throw rejectionError(400, "A part of the multipart body has no name");
  const coding = headers.get("content-transfer-encoding");
  if (coding && !/^(?:[78]bit|binary)$/i.test(coding)) {
    throw rejectionError(415, `The Content-Transfer-Encoding "${clipped(coding)}" is not supported`);
  }
  const type = headers.get("content-type");
  const filename = nameIn(disposition, "filename");
  if (filename !== undefined || essenceOf(type ?? "") === "application/octet-stream")
    return [name, new File([content as BlobPart], filename ?? "", { type: type ?? "text/plain" })];
  const subject = `The field ${JSON.stringify(clipped(name))}`;
  return [name, decodeText(content, charsetOf(content, type, charset), subject)];
};

/** The fields and files of a `multipart/form-data` body, whose size the caller has bounded. */
export const parseMultipart = (
  bytes: Uint8Array,
  contentType: string,
  most: number,
): [string, FormValue][] => {
  const parameters = parametersOf(contentType);
  const boundary = parameters?.get("boundary");
  if (!boundary) throw rejectionError(400, "The Content-Type of a multipart body must name its boundary");
  if (bytes.length === 0) throw rejectionError(400, "The body is empty; a multipart form was expected");
  const parts = partsOf(bytes, boundary, most);
  const charset = formCharset(parts, parameters?.get("charset"));
  const escapes = !FROM_HTML.test(boundary);
  return parts.map((part) => entryOf(part, charset, escapes));
};

import { MaxPartsExceededError, parseMultipart } from "@remix-run/multipart-parser";
import { RejectionError, rejectionError } from "../../http/rejection.js";
import { charsetOf, decodeText } from "../../http/request/charset.js";
import { parametersOf } from "./parameters.js";

// The three escapes that browsers write in the name of a field or a file.
const asTyped = (name: string | undefined): string | undefined =>
  name?.replace(/%(?:22|0d|0a)/gi, decodeURIComponent);

/** .NET sends a name that is not ASCII only as `filename*` (RFC 8187). */
const filenameIn = (parameters: Map<string, string>): string | undefined => {
  const escaped = /^utf-8'[^']*'(.+)/i.exec(parameters.get("filename*") ?? "")?.[1];
  return escaped ? decodeURIComponent(escaped) : asTyped(parameters.get("filename"));
};

/** The fields and files of a `multipart/form-data` body, whose size the caller has bounded. */
export const parseFormData = (bytes: Uint8Array, contentType: string, maxParts: number): FormData => {
  const boundary = parametersOf(contentType).get("boundary");
  if (!boundary) throw rejectionError(400, "The Content-Type of a multipart body must name its boundary");
  if (bytes.length === 0) throw rejectionError(400, "The body is empty; a multipart form was expected");
  const form = new FormData();
  const size = bytes.length;
  // After a byte-order mark the first boundary would pass for preamble, and its part be lost.
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const options = { boundary, maxParts, maxFileSize: size, maxTotalSize: size };
  try {
    for (const part of parseMultipart(bytes.subarray(marked ? 3 : 0), options)) {
      const disposition = parametersOf(part.headers["content-disposition"] ?? "");
      const name = asTyped(disposition.get("name"));
      const filename = filenameIn(disposition);
      const content = part.bytes;
      if (name === undefined) throw rejectionError(400, "A part of the multipart body has no name");
      const coding = part.headers["content-transfer-encoding"];
      if (coding && !/^(?:[78]bit|binary)$/i.test(coding)) {
        throw rejectionError(415, `The Content-Transfer-Encoding "${coding}" is not supported`);
      }
      const type = part.headers["content-type"];
      if (filename !== undefined || part.mediaType === "application/octet-stream") {
        form.append(name, new File([content as BlobPart], filename ?? "", { type: type ?? "text/plain" }));
      } else
        form.append(name, decodeText(content, charsetOf(content, type), `The field ${JSON.stringify(name)}`));
    }
  } catch (thrown) {
    if (thrown instanceof RejectionError) throw thrown;
    if (thrown instanceof MaxPartsExceededError) {
      throw rejectionError(413, `The body has more than the limit of ${maxParts} parts`);
    }
    const firstBreak = bytes.indexOf(10);
    const cause =
      firstBreak > 0 && bytes[firstBreak - 1] !== 13
        ? "its lines must end in CRLF"
        : (thrown as Error).message;
    throw rejectionError(400, `The multipart body is malformed: ${cause}`);
  }
  return form;
};

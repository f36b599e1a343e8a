import { getMultipartBoundary, MaxPartsExceededError, parseMultipart } from "@remix-run/multipart-parser";
import { charsetOf, decodeText } from "../http/charset.js";
import { Refusal, refusal } from "../http/rejection.js";

/** The fields and files of a `multipart/form-data` body, whose size the caller has bounded. */
export const parseFormData = (bytes: Uint8Array, contentType: string, maxParts: number): FormData => {
  const boundary = getMultipartBoundary(contentType);
  if (!boundary) throw refusal(400, "The Content-Type of a multipart body must name its boundary");
  const form = new FormData();
  const size = bytes.length;
  try {
    for (const part of parseMultipart(bytes, { boundary, maxParts, maxFileSize: size, maxTotalSize: size })) {
      const { name, filename, bytes: content } = part;
      if (name === undefined) throw refusal(400, "A part of the multipart body has no name");
      const type = part.headers["content-type"];
      if (filename !== undefined || part.isFile) {
        form.append(name, new File([content as BlobPart], filename ?? "", { type: type ?? "text/plain" }));
      } else
        form.append(name, decodeText(content, charsetOf(content, type), `The field ${JSON.stringify(name)}`));
    }
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    if (thrown instanceof MaxPartsExceededError) {
      throw refusal(413, `The body has more than the limit of ${maxParts} parts`);
    }
    throw refusal(400, `The multipart body is malformed: ${(thrown as Error).message}`);
  }
  return form;
};

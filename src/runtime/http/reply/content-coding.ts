// `fetch` decodes a body and leaves its Content-Encoding in place, also in a Response that is made from its
// parts. Which codings it decodes depends on the runtime and its version, so the first bytes are asked.
import { ON_BUN, ON_DENO, onWorkerd } from "../platform.js";

const DECODABLE = /^(?:(?:(?:x-)?gzip|deflate|br|zstd|identity)(?:\s*,\s*|$))+$/;
const GZIP = [0x1f, 0x8b];
const ZSTD = [0x28, 0xb5, 0x2f, 0xfd];

const isText = (bytes: Uint8Array): boolean =>
  bytes.length > 3 &&
  !/[^\s\P{Cc}]|\uFFFD/u.test(new TextDecoder().decode(bytes.subarray(0, 256), { stream: true }));

/** Whether a Response's body, which starts with `first`, is no longer in the codings that it names. */
export const isDecoded = (response: Response, codings: string, first: Uint8Array | undefined): boolean => {
  if (!DECODABLE.test(codings)) return false;
  const signature = codings.endsWith("gzip") ? GZIP : codings.endsWith("zstd") ? ZSTD : undefined;
  if (first && (isText(first) || signature?.some((byte, at) => byte !== (first[at] ?? byte)))) return true;
  if (!response.url) return false;
  if (codings === "gzip" || codings === "br") {
    // Every runtime decodes these, but Bun can be told not to. Then what should be text is not.
    const type = response.headers.get("content-type") ?? "";
    return !(ON_BUN && /^text|json|xml|script/.test(type) && first?.some((byte) => byte > 0 && byte < 9));
  }
  if (signature && first) return false;
  return !ON_DENO && !onWorkerd() && !(ON_BUN && codings.includes(","));
};

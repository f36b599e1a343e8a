import { parse } from "cookie";
import type { RequestCache } from "../../http/request/exchange.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { fieldsIn } from "./field.js";
import type { Fields } from "./field-types.js";

const unescaped = (text: string): string | undefined => {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
};

/** Without the quotes that RFC 6265 allows around a value, and unescaped unless its escapes are malformed. */
const decode = (sent: string): string => {
  const bare = sent.length > 1 && sent[0] === '"' && sent.endsWith('"') ? sent.slice(1, -1) : sent;
  // A header is read as Latin-1, but what a script puts in `document.cookie` is sent in UTF-8.
  const text = bare.replace(/[\x80-\xff]+/g, (run) => {
    return unescaped(run.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)) ?? run;
  });
  return text.includes("%") ? (unescaped(text) ?? text) : text;
};

/** A cookie's decoded value, or "" where there is none. */
export const cookieValue = (req: InternalReq, name: string): string => {
  const cache: RequestCache & { cookies?: Record<string, string | undefined> } = req.cache;
  cache.cookies ??= parse(req.exchange.header("cookie") ?? "", { decode });
  return cache.cookies[name] ?? "";
};

/**
 * Filters that read one cookie.
 * @example cookie.oneOf("theme", ["light", "dark"]).default("light")
 */
export const cookie: Fields<"cookie"> = /* @__PURE__ */ fieldsIn("cookie", { first: cookieValue });

import { parse } from "cookie";
import { cookieText } from "../../../pattern/cookie-text.js";
import type { RequestCache } from "../../http/request/exchange.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { fieldsIn } from "./field.js";
import type { Fields } from "./field-types.js";

/** A cookie's decoded value, or "" where there is none. */
export const cookieValue = (req: InternalReq, name: string): string => {
  const cache: RequestCache & { cookies?: Record<string, string | undefined> } = req.cache;
  cache.cookies ??= parse(req.exchange.header("cookie") ?? "", { decode: cookieText });
  return cache.cookies[name] ?? "";
};

/**
 * Filters that read one cookie.
 * @example cookie.oneOf("theme", ["light", "dark"]).default("light")
 */
export const cookie: Fields<"cookie"> = /* @__PURE__ */ fieldsIn("cookie", { first: cookieValue });

import { parse } from "cookie";
import type { Incoming } from "../http/req.js";
import type { Made } from "../http/source.js";
import { type Fields, fieldsIn } from "./field.js";

/** A cookie's decoded value, or "" where there is none. */
export const cookieValue = (req: Incoming, name: string): string => {
  const made: Made & { cookies?: Record<string, string | undefined> } = req.made;
  made.cookies ??= parse(req.source.header("cookie") ?? "");
  return made.cookies[name] ?? "";
};

/**
 * Filters that read one cookie.
 * @example cookie.oneOf("theme", ["light", "dark"]).default("light")
 */
export const cookie: Fields<"cookie"> = /* @__PURE__ */ fieldsIn("cookie", (req, name) => [
  cookieValue(req, name),
]);

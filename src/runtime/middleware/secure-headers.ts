import { headerPair, overlay } from "../http/reply/header-list.js";
import { changingHeaders } from "./header-cache.js";
import { afterwards, type Middleware } from "./middleware.js";

const DEFAULTS = {
  "content-security-policy": "default-src 'self'; base-uri 'self'; object-src 'none'; frame-ancestors 'self'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "strict-origin-when-cross-origin",
  "strict-transport-security": "max-age=31536000",
  "x-content-type-options": "nosniff",
  "x-frame-options": "SAMEORIGIN",
};

type Changes = { readonly [Name in keyof typeof DEFAULTS | (string & {})]?: string | false };

/**
 * Adds the headers that turn on browsers' defences, where an answer does not set them itself. `changes` gives
 * other values or more headers, and `false` leaves one out.
 * @example pipe(routes, secureHeaders({ "x-frame-options": "DENY", "content-security-policy": false }))
 */
export const secureHeaders = (changes: Changes = {}): Middleware => {
  const all = new Map<string, string | false>(Object.entries(DEFAULTS));
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) continue;
    if (value !== false && typeof value !== "string") {
      throw new TypeError(`secureHeaders() takes a string or false for ${JSON.stringify(name)}`);
    }
    all.set(name.toLowerCase(), value);
  }
  const list = [...all].flatMap(([name, value]) => (value === false ? [] : headerPair(name, value)));
  return afterwards(changingHeaders((own) => overlay(list, own)));
};

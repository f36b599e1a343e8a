import { serialize } from "cookie";
import { andThen } from "../../fp.js";
import type { Answer } from "./answer.js";
import { awaited } from "./awaited.js";
import type { AnyContents, Like } from "./contents.js";
import { type Reply, toAnswer } from "./reply.js";

/**
 * The attributes of a cookie.
 * @example const options: CookieOptions = { maxAge: 3600, secure: true };
 */
export interface CookieOptions {
  /** Seconds until it expires. Without this or `expires`, it lasts until the browser closes. */
  readonly maxAge?: number;
  readonly expires?: Date;
  readonly domain?: string;
  /** `/` unless given. */
  readonly path?: string;
  /** Hidden from scripts, unless this is `false`. */
  readonly httpOnly?: boolean;
  /** `lax` unless given. */
  readonly sameSite?: "strict" | "lax" | "none";
  /** Sent over HTTPS only. On by default where browsers demand it. */
  readonly secure?: boolean;
  readonly partitioned?: boolean;
}

/** Browsers drop a larger cookie without a word, as they do one that breaks the rules below. */
const LARGEST = 4096;

const cookieLine = (name: string, value: string, options: CookieOptions): string => {
  const { path = "/", httpOnly = true, sameSite = "lax", partitioned = false, domain } = options;
  const mustBeSecure = sameSite === "none" || partitioned || /^__(?:secure|host|http)-/i.test(name);
  const { secure = mustBeSecure } = options;
  const cookie = `The cookie ${JSON.stringify(name)}`;
  if (mustBeSecure && !secure) throw new TypeError(`${cookie} must be secure, or browsers will drop it`);
  if (/^__host-/i.test(name) && (path !== "/" || domain)) {
    throw new TypeError(`${cookie} must have the path "/" and no domain, or browsers will drop it`);
  }
  if (typeof awaited(value, cookie) !== "string")
    throw new TypeError(`${cookie} needs a string as its value`);
  const whole = value.replace(/\p{Surrogate}/gu, "\uFFFD");
  if (name.length + encodeURIComponent(whole).length > LARGEST) {
    throw new RangeError(`${cookie} is larger than the ${LARGEST} bytes that browsers keep`);
  }
  return serialize(name, whole, { ...options, path, httpOnly, sameSite, secure });
};

/**
 * Any reply with one more cookie: `HttpOnly`, `SameSite=Lax` and for every path, unless told otherwise.
 * @example setCookie(redirect("/", 303), "theme", "dark", { maxAge: 86_400 })
 */
export const setCookie = <Of extends Reply>(
  reply: Of,
  name: string,
  value: string,
  options: CookieOptions = {},
): Answer<Like<Of> | AnyContents> | Promise<Answer<Like<Of> | AnyContents>> =>
  andThen(toAnswer(reply), (answer) =>
    answer.with({ headers: { "set-cookie": cookieLine(name, value, options) } }),
  );

/**
 * Any reply that also deletes a cookie. Give the `path` and `domain` that it was set with.
 * @example clearCookie(redirect("/", 303), "theme")
 */
export const clearCookie = <Of extends Reply>(
  reply: Of,
  name: string,
  options?: CookieOptions,
): Answer<Like<Of> | AnyContents> | Promise<Answer<Like<Of> | AnyContents>> =>
  setCookie(reply, name, "", { ...options, maxAge: 0, expires: new Date(0) });

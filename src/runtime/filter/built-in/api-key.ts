import type { Req } from "../../http/request/req.js";
import { cookieValue } from "./cookie.js";
import {
  type Auth,
  type AuthOptions,
  authFilter,
  quoted,
  type UserOf,
  unauthorized,
  verified,
} from "./verifier.js";

/** Where the key is: in one header, or in one cookie. */
type ApiKeyOptions = AuthOptions &
  (
    | { readonly header: string; readonly cookie?: undefined }
    | { readonly cookie: string; readonly header?: undefined }
  );

/**
 * Gives `{ user }` for a key in a header or a cookie that `verify` knows; else 401.
 * @example apiKey({ header: "x-api-key" }, (key) => accounts.get(key))
 */
export const apiKey = <R>(options: ApiKeyOptions, verify: (key: string, req: Req) => R): Auth<UserOf<R>> => {
  const { header, cookie, realm } = options ?? {};
  const source = header === undefined ? "cookie" : "header";
  const name = header === undefined ? cookie : cookie === undefined && header.toLowerCase();
  if (!name) throw new TypeError('apiKey() takes one place for the key first, as in { header: "x-api-key" }');
  // A 401 must have a challenge, and no scheme is registered for keys.
  const refuse = (detail: string) => unauthorized(detail, "ApiKey", realm, `${source}=${quoted(name)}`);
  return authFilter(verify, "apiKey", {
    describe: (optional) => ({ kind: "custom", sees: "request", credentials: { source, name, optional } }),
    read: (req) => (source === "header" ? req.exchange.header(name) : cookieValue(req, name)) ?? "",
    check: (key, req) =>
      key === ""
        ? refuse(`The ${source} ${JSON.stringify(name)} must hold an API key`)
        : verified(
            () => verify(key, req),
            req,
            () => refuse("The API key is not valid"),
          ),
  });
};

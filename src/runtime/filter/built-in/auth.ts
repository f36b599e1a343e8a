import type { InternalReq } from "../../http/request/internal-req.js";
import type { Req } from "../../http/request/req.js";
import { type Auth, type AuthOptions, authFilter, type UserOf, unauthorized, verified } from "./verifier.js";

export interface BearerOptions extends AuthOptions {
  /** The word before the token, in any letter case: `Bearer` unless given. */
  readonly scheme?: string;
}

const read = (req: InternalReq): string => req.exchange.header("authorization") ?? "";

/**
 * Gives `{ user }` for an `Authorization: Bearer` token that `verify` knows; else 401.
 * @example bearer((token) => sessions.get(token))
 */
export const bearer = <R>(
  verify: (token: string, req: Req) => R,
  options?: BearerOptions,
): Auth<UserOf<R>> => {
  const { scheme = "Bearer", realm } = options ?? {};
  if (typeof scheme !== "string" || !/^[\w!#$%&'*+.^`|~-]+$/.test(scheme)) {
    throw new TypeError(
      `bearer() takes one word as its scheme, such as "Token", not ${JSON.stringify(scheme)}`,
    );
  }
  const wanted = scheme.toLowerCase();
  const prefix = wanted === "bearer" ? undefined : { prefix: scheme };
  const missing = prefix ? `"${scheme}" and a token` : "a bearer token";
  return authFilter(verify, "bearer", {
    describe: (optional) => ({
      kind: "auth",
      scheme: "bearer",
      verify,
      ...prefix,
      ...(optional && { optional }),
    }),
    read,
    check: (sent, req) => {
      const [, word, token = ""] = /^(\S+) +(\S+)$/.exec(sent) ?? [];
      if (word?.toLowerCase() !== wanted) {
        return unauthorized(`The Authorization header must hold ${missing}`, scheme, realm);
      }
      return verified(
        () => verify(token, req),
        req,
        () => unauthorized("The bearer token is not valid", scheme, realm, 'error="invalid_token"'),
      );
    },
  });
};

const credentialsOf = (authorization: string): [string, string] | undefined => {
  const encoded = /^Basic +(\S+)$/i.exec(authorization)?.[1];
  let text: string;
  try {
    text = atob(encoded ?? "");
    // RFC 7617 lets a client ignore our charset; those that do send Latin-1, which `text` already is.
    try {
      text = new TextDecoder("utf-8", { fatal: true }).decode(
        Uint8Array.from(text, (char) => char.charCodeAt(0)),
      );
    } catch {}
  } catch {
    return undefined;
  }
  const colon = text.indexOf(":");
  return colon < 0 ? undefined : [text.slice(0, colon), text.slice(colon + 1)];
};

/**
 * Gives `{ user }` for `Authorization: Basic` credentials that `verify` knows; else 401.
 * @example basic((name, password) => accounts.check(name, password), { realm: "admin" })
 */
export const basic = <R>(
  verify: (name: string, password: string, req: Req) => R,
  options?: AuthOptions,
): Auth<UserOf<R>> => {
  const refuse = (detail: string) =>
    unauthorized(detail, "Basic", options?.realm ?? "Restricted", 'charset="UTF-8"');
  return authFilter(verify, "basic", {
    describe: (optional) => ({ kind: "auth", scheme: "basic", verify, ...(optional && { optional }) }),
    read,
    check: (sent, req) => {
      const credentials = credentialsOf(sent);
      if (!credentials) return refuse("The Authorization header must hold Basic credentials");
      return verified(
        () => verify(...credentials, req),
        req,
        () => refuse("The name or password is wrong"),
      );
    },
  });
};

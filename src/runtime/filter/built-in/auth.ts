import { Rejection } from "../../http/rejection.js";
import { headerPair } from "../../http/reply/header-list.js";
import type { Req } from "../../http/request/req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { type FilterResult, fail, pass, unwrap } from "../algebra/result.js";
import type { Passed } from "../algebra/types.js";

export interface AuthOptions {
  /** The `realm` of the `WWW-Authenticate` challenge. */
  readonly realm?: string;
}

type Settled<R> = R extends () => Promise<infer T> ? T : Awaited<R>;
type UserOf<R> = Exclude<Passed<Settled<R>>, undefined | null | false>;

const challenge = (scheme: string, realm: string | undefined, ...params: string[]): string => {
  if (realm !== undefined) params.unshift(`realm="${realm.replace(/["\\]/g, "\\$&")}"`);
  return headerPair("www-authenticate", `${scheme} ${params.join(", ")}`.trimEnd())[1];
};

const unauthorized = (detail: string, challenged: string): FilterResult =>
  fail(new Rejection(401, detail, { headers: { "www-authenticate": challenged } }));

// `password && find(...)` gives "" and `ok && user` gives false: neither is a user.
const admit = (found: unknown, refuse: () => FilterResult): FilterResult | Promise<FilterResult> =>
  unwrap(found, (user) => (user || user === 0 ? pass({ user }) : refuse()));

/**
 * Gives `{ user }` for an `Authorization: Bearer` token that `verify` knows; else 401.
 * @example bearer((token) => sessions.get(token))
 */
export const bearer = <R>(
  verify: (token: string, req: Req) => R,
  options?: AuthOptions,
): Filter<{ user: UserOf<R> }> =>
  define({ kind: "auth", scheme: "bearer", verify }, (req) => {
    const token = /^Bearer +(\S+)$/i.exec(req.exchange.header("authorization") ?? "")?.[1];
    if (token === undefined) {
      return unauthorized(
        "The Authorization header must hold a bearer token",
        challenge("Bearer", options?.realm),
      );
    }
    return admit(verify(token, req), () =>
      unauthorized(
        "The bearer token is not valid",
        challenge("Bearer", options?.realm, 'error="invalid_token"'),
      ),
    );
  });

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
): Filter<{ user: UserOf<R> }> =>
  define({ kind: "auth", scheme: "basic", verify }, (req) => {
    const refuse = (detail: string): FilterResult =>
      unauthorized(detail, challenge("Basic", options?.realm ?? "Restricted", 'charset="UTF-8"'));
    const credentials = credentialsOf(req.exchange.header("authorization") ?? "");
    if (!credentials) return refuse("The Authorization header must hold Basic credentials");
    return admit(verify(...credentials, req), () => refuse("The name or password is wrong"));
  });

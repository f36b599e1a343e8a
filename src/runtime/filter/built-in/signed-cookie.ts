import type { Answer } from "../../http/reply/answer.js";
import type { AnyContents, Like } from "../../http/reply/contents.js";
import { type Reply, toAnswer } from "../../http/reply/reply.js";
import { type CookieOptions, clearCookie, setCookie } from "../../http/reply/set-cookie.js";
import { signerOf } from "../../http/reply/signature.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { fail, pass } from "../algebra/result.js";
import { cookieValue } from "./cookie.js";
import { fieldRejection } from "./field.js";

/**
 * A filter that gives a signed cookie's value, and the means to set it.
 * @example const session: SignedCookie<"user"> = signedCookie("user", secret);
 */
export interface SignedCookie<Name extends string> extends Filter<{ [Key in Name]: string }> {
  /** `undefined` where the cookie is absent, forged or expired. */
  optional(): Filter<{ [Key in Name]: string | undefined }>;
  /** Any reply with the cookie set to `value`. */
  set<Of extends Reply>(
    reply: Of,
    value: string,
    options?: CookieOptions,
  ): Promise<Answer<Like<Of> | AnyContents>>;
  /** Any reply that also deletes the cookie. */
  clear<Of extends Reply>(
    reply: Of,
  ): Answer<Like<Of> | AnyContents> | Promise<Answer<Like<Of> | AnyContents>>;
}

/** The second at which a cookie expires, or "" if it does not. */
const expiryOf = ({ maxAge, expires }: CookieOptions): string => {
  const time = maxAge === undefined ? expires?.getTime() : Date.now() + maxAge * 1000;
  return time === undefined ? "" : `${Math.ceil(time / 1000)}`;
};

/**
 * A cookie that the client can read but not change, rename or keep past its expiry. To rotate secrets, give
 * a list: the first signs, and all verify.
 * @example const session = signedCookie("user", secret, { maxAge: 3600 }); // session.set(redirect("/"), "ada")
 */
export const signedCookie = <Name extends string>(
  name: Name,
  secret: string | readonly string[],
  attributes: CookieOptions = {},
): SignedCookie<Name> => {
  const signer = signerOf([secret].flat());
  // The cookie is `signature.expiry.value`, and the signature also covers its name.
  const read = async (req: InternalReq): Promise<string | undefined> => {
    const [, signature = "", signed = "", expiry, value] =
      /^([^.]*)\.((-?[0-9]*)\.(.*))$/s.exec(cookieValue(req, name)) ?? [];
    if (expiry && Number(expiry) * 1000 <= Date.now()) return undefined;
    return (await signer.verify(`${name}=${signed}`, signature)) ? value : undefined;
  };
  const filterOf = <Values>(optional: boolean): Filter<Values> =>
    define(
      { kind: "custom", sees: "request", credentials: { source: "cookie", name, optional } },
      async (req) => {
        const value = await read(req);
        if (value !== undefined || optional) return pass({ [name]: value });
        return fail(fieldRejection("cookie", name, cookieValue(req, name) ? "is not valid" : "is required"));
      },
      true,
    );
  const set = async (reply: Reply, value: string, options?: CookieOptions): Promise<Answer> => {
    // First, so that a reply which is a promise is never left to reject unheard.
    const answer = await toAnswer(reply);
    if (typeof value !== "string") throw new TypeError(`The cookie "${name}" needs a string as its value`);
    const all = { ...attributes, ...options };
    const signed = `${expiryOf(all)}.${value}`;
    return setCookie(answer, name, `${await signer.sign(`${name}=${signed}`)}.${signed}`, all);
  };
  return Object.assign(filterOf<{ [Key in Name]: string }>(false), {
    optional: () => filterOf<{ [Key in Name]: string | undefined }>(true),
    set,
    clear: (reply: Reply) => clearCookie(reply, name, attributes),
  });
};

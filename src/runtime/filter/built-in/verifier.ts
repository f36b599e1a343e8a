import type { FilterDescription } from "../../../pattern/guard.js";
import { Rejection } from "../../http/rejection.js";
import { headerPair } from "../../http/reply/header-list.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { wrapperUnlessSent } from "../algebra/client-data.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { decideCall } from "../algebra/outcome.js";
import { undecided } from "../algebra/predicate.js";
import { type FilterResult, fail, failIfRejected, pass } from "../algebra/result.js";
import type { Passed } from "../algebra/types.js";

/**
 * A filter that signs a user in.
 * @example const signedIn: Auth<User> = bearer(findUser);
 */
export interface Auth<User> extends Filter<{ user: User }> {
  /** `user` is `undefined` where the request has no credentials. Bad ones are still a 401. */
  optional(): Filter<{ user: User | undefined }>;
}

export interface AuthOptions {
  /** The `realm` of the `WWW-Authenticate` challenge. */
  readonly realm?: string;
}

type Settled<R> = R extends () => Promise<infer T> ? T : Awaited<R>;

/** The user in what a verifier returns. */
export type UserOf<R> = Exclude<Passed<Settled<R>>, undefined | null | false>;

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

export const unauthorized = (
  detail: string,
  scheme: string,
  realm: string | undefined,
  ...params: string[]
): FilterResult => {
  if (realm !== undefined) params.unshift(`realm=${quoted(realm)}`);
  const [name, challenge] = headerPair("www-authenticate", `${scheme} ${params.join(", ")}`.trimEnd());
  return fail(new Rejection(401, detail, { headers: { [name]: challenge } }));
};

/** The result of a call to a verifier. */
export const verified = (
  call: () => unknown,
  req: InternalReq,
  refuse: () => FilterResult,
): FilterResult | Promise<FilterResult> =>
  decideCall(call, {
    // `password && find(...)` gives "" and `ok && user` gives false: neither is a user. An id may be 0.
    plain: (user) => (user || user === 0 || user === 0n ? pass({ user }) : refuse()),
    nothing: refuse,
    fault: (error, inLeft) => {
      if (inLeft) throw error;
      return undecided(refuse());
    },
    thrown: failIfRejected,
    wrapperOf: (value) => wrapperUnlessSent(value, req),
  });

/** One way to sign in. */
interface Method {
  describe(optional: boolean): FilterDescription;
  /** The text that holds the credentials: empty where the request has none. */
  read(req: InternalReq): string;
  check(sent: string, req: InternalReq): FilterResult | Promise<FilterResult>;
}

export const authFilter = <User>(
  verify: unknown,
  caller: string,
  { describe, read, check }: Method,
): Auth<User> => {
  if (typeof verify !== "function") throw new TypeError(`${caller}() takes a function that finds the user`);
  return Object.assign(
    define<{ user: User }>(describe(false), (req) => check(read(req), req)),
    {
      optional: () =>
        define<{ user: User | undefined }>(describe(true), (req) => {
          const sent = read(req);
          // The name is given all the same, so that it hides the `user` of a mount around it.
          return sent === "" ? pass({ user: undefined }) : check(sent, req);
        }),
    },
  );
};

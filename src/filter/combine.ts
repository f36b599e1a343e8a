import { better, Rejection } from "../http/rejection.js";
import { andThen } from "../http/reply.js";
import type { Incoming } from "../http/req.js";
import { fail, NOT_FOUND, PASSED, pass, type Test, type Verdict } from "./verdict.js";

type Step<T> = (given: T, req: Incoming) => Verdict | Promise<Verdict>;

/** Runs `next` on the values of a test that passes. */
export const onPass =
  (test: Test, next: Step<object>): Test =>
  (req) =>
    andThen(test(req), (verdict) => (verdict._tag === "Right" ? next(verdict.right, req) : verdict));

/** Runs `next` on the rejection of a test that fails, unless the rejection is final. */
export const onFail =
  (test: Test, next: Step<Rejection>): Test =>
  (req) =>
    andThen(test(req), (verdict) =>
      verdict._tag === "Left" && !verdict.final ? next(verdict.left, req) : verdict,
    );

export const both = (left: Test, right: Test): Test =>
  onPass(left, (first, req) =>
    andThen(right(req), (verdict) =>
      verdict._tag === "Right" ? pass({ ...first, ...verdict.right }) : verdict,
    ),
  );

const CHALLENGE = "www-authenticate";

/** The better rejection. Two 401s offer the client both ways to sign in. */
const eitherRejection = (first: Rejection, second: Rejection): Rejection => {
  const challenges = new Set([first.headers[CHALLENGE], second.headers[CHALLENGE]]);
  if (challenges.size < 2 || challenges.has(undefined)) return better(first, second);
  return new Rejection(first.status, first.detail, {
    ...first,
    headers: { ...first.headers, [CHALLENGE]: [...challenges].join(", ") },
  });
};

export const either = (left: Test, right: Test): Test =>
  onFail(left, (first, req) => onFail(right, (second) => fail(eitherRejection(first, second)))(req));

export const negated =
  (test: Test): Test =>
  (req) =>
    andThen(test(req), (verdict) =>
      verdict._tag === "Right" ? NOT_FOUND : verdict.final ? verdict : PASSED,
    );

export const finalized = (test: Test): Test => onFail(test, (left) => ({ _tag: "Left", left, final: true }));

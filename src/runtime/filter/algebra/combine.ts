import { andThen } from "../../fp.js";
import { better, Rejection } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { type FilterResult, fail, NOT_FOUND, PASSED, pass, type Test } from "./result.js";

type Step<T> = (given: T, req: InternalReq) => FilterResult | Promise<FilterResult>;

/** Runs `next` on the values of a test that passes. */
export const onPass =
  (test: Test, next: Step<object>): Test =>
  (req) =>
    andThen(test(req), (decided) => (decided._tag === "Right" ? next(decided.right, req) : decided));

/** Runs `next` on the rejection of a test that fails, unless the rejection is final. */
export const onFail =
  (test: Test, next: Step<Rejection>): Test =>
  (req) =>
    andThen(test(req), (decided) =>
      decided._tag === "Left" && !decided.final ? next(decided.left, req) : decided,
    );

export const both = (left: Test, right: Test): Test =>
  onPass(left, (first, req) =>
    andThen(right(req), (decided) =>
      decided._tag === "Right" ? pass({ ...first, ...decided.right }) : decided,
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
    andThen(test(req), (decided) =>
      decided._tag === "Right" ? NOT_FOUND : decided.final ? decided : PASSED,
    );

export const finalized = (test: Test): Test => onFail(test, (left) => ({ _tag: "Left", left, final: true }));

import { andThen, isLeft, isRight } from "../../fp.js";
import { better, Rejection } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { clashOf } from "../../http/request/sent.js";
import {
  type Earlier,
  type Failure,
  type FilterResult,
  fail,
  failFinally,
  failUndecided,
  merged,
  NOT_FOUND,
  PASSED,
  pass,
  type Test,
} from "./result.js";

export type Next<T> = (given: T, req: InternalReq, earlier?: Earlier) => FilterResult | Promise<FilterResult>;

/** Statuses that tell of the server or of a limit, and not of whether a filter holds. */
const UNDECIDED = [408, 413, 414, 429, 431];

const undecidedBy = ({ undecided, left }: Failure): Rejection | undefined =>
  undecided ?? (left.status >= 500 || UNDECIDED.includes(left.status) ? left : undefined);

/** Runs `next` on the values of a test that passes. */
export const onPass =
  (test: Test, next: Next<object>): Test =>
  (req, earlier) =>
    andThen(test(req, earlier), (decided) =>
      isRight(decided) ? next(decided.right, req, earlier) : decided,
    );

/** Runs `next` on the rejection of a test that fails, unless that is final. A second failure settles no doubt. */
export const onFail =
  (test: Test, next: Next<Rejection>): Test =>
  (req, earlier) =>
    andThen(test(req, earlier), (first) => {
      if (isRight(first) || first.final) return first;
      const undecided = undecidedBy(first);
      const result = next(first.left, req, earlier);
      if (!undecided) return result;
      return andThen(result, (second) =>
        isLeft(second) && !second.final ? failUndecided(second.left, undecided) : second,
      );
    });

export const both = (left: Test, right: Test): Test =>
  onPass(left, (first, req, earlier) =>
    andThen(right(req, { values: first, before: earlier }), (decided) => {
      if (isLeft(decided)) return decided;
      const clash = clashOf(req, first, decided.right);
      return clash ? failUndecided(clash) : pass(merged(first, decided.right));
    }),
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
  onFail(left, (first, req, earlier) =>
    onFail(right, (second) => fail(eitherRejection(first, second)))(req, earlier),
  );

export const negated =
  (test: Test): Test =>
  (req, earlier) =>
    andThen(test(req, earlier), (decided) => {
      if (isRight(decided)) return NOT_FOUND;
      if (decided.final) return decided;
      const undecided = undecidedBy(decided);
      return undecided ? failUndecided(undecided) : PASSED;
    });

export const finalized = (test: Test): Test => onFail(test, failFinally);

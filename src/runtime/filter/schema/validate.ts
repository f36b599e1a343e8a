import { andThen, isPromise } from "../../fp.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { noteSent } from "../../http/request/sent.js";
import { type Decision, type FilterResult, fail, failIfRejected, pass } from "../algebra/result.js";
import { dataOf } from "../parse/form-field.js";
import type { Submitted } from "../parse/nest.js";
import { dropAllBlanks, dropBlankNumbers, dropCoercedBlanks } from "./blanks.js";
import { invalid, type Result, type Validator } from "./issue.js";
import { fieldsByName } from "./names.js";
import { rereadRefused } from "./reread.js";
import { FEW, faultsOfSample } from "./sample.js";
import { runTrials, type Trials } from "./trials.js";

const resultOf = (req: InternalReq, place: "query" | "body", sent: unknown, result: Result): FilterResult => {
  if (result.issues) return fail(invalid(result.issues, place));
  noteSent(req, sent, result.value);
  return pass(place === "body" ? { body: result.value } : { query: result.value });
};

function* sampledFirst(req: InternalReq, sent: unknown): Trials<FilterResult> {
  const issues = yield* faultsOfSample(sent);
  return issues ? fail(invalid(issues, "body", true)) : resultOf(req, "body", sent, yield sent);
}

const resultLater = (req: InternalReq, sent: unknown, result: Promise<Result>): Decision =>
  andThen(result, (settled) => resultOf(req, "body", sent, settled));

/** Validates a JSON body of `size` bytes. */
export const validateJson = (
  req: InternalReq,
  validate: Validator,
  sent: unknown,
  size: number,
): FilterResult | Promise<FilterResult> => {
  // A value takes two bytes at least.
  if (size > 2 * FEW) return runTrials(sampledFirst(req, sent), validate);
  const result = validate(sent);
  return isPromise(result) ? resultLater(req, sent, result) : resultOf(req, "body", sent, result);
};

/** Each level of lists with gaps takes one round. Past this many, what is refused stays refused. */
const ROUNDS = 12;

/** The same for rounds that find blanks read as numbers. Past this many, every blank is absent. */
const BLANK_ROUNDS = 4;

function* fitted(req: InternalReq, validate: Validator, submitted: Submitted): Trials<FilterResult> {
  // Fewer for a larger form, so that the time stays linear.
  const mostProbes = Math.min(128, 2 + 50_000 / submitted.pairs.length);
  try {
    const [fields, first] = yield* fieldsByName(submitted);
    let [refusals, passes] = [0, 0];
    function* reread(result: Result): Trials<boolean> {
      if (!result.issues)
        return passes++ < BLANK_ROUNDS
          ? yield* dropCoercedBlanks(fields, result.value, mostProbes)
          : dropAllBlanks(fields);
      if (refusals++ >= ROUNDS) return false;
      return (
        (yield* rereadRefused(fields, result.issues)) ||
        (yield* dropBlankNumbers(fields, validate.transforms?.() ?? true))
      );
    }
    let result = first;
    while (yield* reread(result)) result = yield dataOf(fields);
    return resultOf(req, submitted.place, dataOf(fields), result);
  } catch (thrown) {
    return failIfRejected(thrown);
  }
}

/**
 * Validates a query or form. Its text can be read in several ways, and a Standard Schema does not say which it
 * wants. So it is shown the plainest reading, and another only for the fields where that one does not fit.
 */
export const validateFields = (
  req: InternalReq,
  validate: Validator,
  submitted: Submitted,
): FilterResult | Promise<FilterResult> => runTrials(fitted(req, validate, submitted), validate);

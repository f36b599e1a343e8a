import { isPromise } from "../../fp.js";
import type { Result, Validator } from "./issue.js";

/** Work that runs a schema several times: it yields each value to try, and is given the result. */
export type Trials<T> = Generator<unknown, T, Result>;

/** Carries out trials. It makes a promise only if the schema does. */
export const runTrials = <T>(
  trials: Trials<T>,
  validate: Validator,
  step = trials.next(),
): T | Promise<T> => {
  for (let now = step; ; ) {
    if (now.done) return now.value;
    let result: Result | Promise<Result>;
    try {
      result = validate(now.value);
    } catch (thrown) {
      now = trials.throw(thrown);
      continue;
    }
    if (isPromise(result)) {
      return Promise.resolve(result).then(
        (settled) => runTrials(trials, validate, trials.next(settled)),
        (thrown) => runTrials(trials, validate, trials.throw(thrown)),
      );
    }
    now = trials.next(result);
  }
};

/** Tries a value that the client did not send, so that a schema which throws on it has only refused it. */
export function* probe(value: unknown): Trials<Result> {
  try {
    return yield value;
  } catch {
    return { issues: [] };
  }
}

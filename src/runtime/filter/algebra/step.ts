import type { InternalReq } from "../../http/request/internal-req.js";
import { wrapperUnlessSent } from "./client-data.js";
import { decideCall, isError, isRefusal } from "./outcome.js";
import { type FilterResult, failIfRejected, NOT_FOUND, pass } from "./result.js";

const asValues = (value: unknown): FilterResult => {
  if (typeof value === "object" && value !== null) return pass(value);
  // Only its type: the value may be a client's text, or a secret.
  const what = typeof value === "string" ? "a string" : String(value);
  throw new TypeError(`A filter must give an object of values or a rejection, not ${what}`);
};

const plain = (value: unknown): FilterResult => {
  if (!ArrayBuffer.isView(value) && !(value instanceof ArrayBuffer)) return asValues(value);
  throw new TypeError("A filter must give an object of values or a rejection, not bytes");
};

const nothing = (): FilterResult => NOT_FOUND;

const fault = (error: unknown): never => {
  throw error;
};

/** The result of a function that gives values: that of `filter`, `given`, `chain` or `recover`. */
export const resultOfStep = (call: () => unknown, req: InternalReq): FilterResult | Promise<FilterResult> =>
  decideCall(call, {
    plain,
    nothing,
    fault,
    thrown: failIfRejected,
    wrapperOf: (value) => wrapperUnlessSent(value, req),
  });

/** The result of `map`'s function. Taken for values, a refusal would let the request in. */
export const resultOfMap = (mapped: unknown, req: InternalReq): FilterResult => {
  let tag: string | undefined;
  try {
    tag = wrapperUnlessSent(mapped, req)?._tag;
  } catch (thrown) {
    return failIfRejected(thrown);
  }
  if (
    tag === "Left" ||
    tag === "None" ||
    typeof mapped === "function" ||
    isError(mapped) ||
    isRefusal(mapped)
  ) {
    throw new TypeError(".map() cannot refuse a request: use .chain() or .chainAsync()");
  }
  return asValues(mapped);
};

// The fail-closed rule. All that a user's function returns inside a guard is read here, and the role of the
// function is asked only about what is left: a plain value, which is no kind of failure.
import { andThen, contentOf, isPromise, type Wrapper, wrapperOf } from "../../fp.js";
import { Rejection, RejectionError } from "../../http/rejection.js";
import { Answer } from "../../http/reply/answer.js";
import { fromResponse, isResponse } from "../../http/reply/from-response.js";
import { type Decision, type FilterResult, fail, failFinally, failIfRejected } from "./result.js";

/** What a function is to its guard: a predicate, a verifier, or a step that gives values. */
export interface Role {
  /** For a plain value. Nothing else can pass. */
  plain(value: unknown): Decision;
  /** For `None`, and for a list with nothing in it. */
  nothing(): Decision;
  /** For an `Error`, and for what a `Left` holds if that is no rejection or reply. */
  fault(error: unknown, inLeft: boolean): Decision;
  /** For what it throws. Without this, that ends the match. */
  thrown?: (thrown: unknown) => FilterResult;
  /** In place of `wrapperOf`, where a client's data could gain by passing for an `Either`. */
  wrapperOf?(value: unknown): Wrapper | undefined;
}

/** A guard's own reply, in the form of a rejection, since that is what a filter fails with. */
export type Replied = Rejection & { readonly answer?: Answer };

type Members = Readonly<Record<string | symbol, unknown>>;

type Refusal = Rejection | RejectionError | Answer | Response;

export const isRefusal = (value: unknown): value is Refusal =>
  value instanceof Rejection ||
  value instanceof RejectionError ||
  value instanceof Answer ||
  isResponse(value);

export const asRejection = (answer: Answer): Replied =>
  Object.assign(new Rejection(answer.status), { answer });

const replying = (answer: Answer): FilterResult => failFinally(asRejection(answer));

const refusing = (value: Refusal): Decision => {
  if (value instanceof Rejection) return "answer" in value ? failFinally(value) : fail(value);
  if (value instanceof RejectionError) return failIfRejected(value);
  return value instanceof Answer ? replying(value) : andThen(fromResponse(value), replying);
};

/** The failure that a rejection or a reply stands for, where nothing else is allowed. */
export const resultOfRefusal = (value: unknown, caller: string): Decision => {
  if (isRefusal(value)) return refusing(value);
  if (isPromise(value)) return andThen(value, (settled) => resultOfRefusal(settled, caller));
  throw new TypeError(`${caller} refuses with a rejection or a reply, such as reject(403)`);
};

/** Also one from another realm, as under Jest, and the errors that an ArkType schema returns. */
export const isError = (value: unknown): boolean =>
  value instanceof Error ||
  Object.prototype.toString.call(value) === "[object Error]" ||
  ((value as Members | undefined)?.[" arkKind"] === "errors" &&
    Object.getPrototypeOf(value) !== Object.prototype);

const isEmpty = (value: object): boolean =>
  Array.isArray(value)
    ? value.length === 0
    : (value instanceof Set || value instanceof Map) && value.size === 0;

/** A stream, a file or a generator: what it has to say has not been read. */
const isUnread = (value: Members): boolean =>
  Symbol.asyncIterator in value ||
  typeof value.arrayBuffer === "function" ||
  (Symbol.iterator in value && typeof value.next === "function");

/** What a function in this role has decided by returning `returned`. */
export const decide = (returned: unknown, role: Role): Decision => {
  if (isPromise(returned)) {
    return Promise.resolve(returned).then((settled) => decideCall(() => settled, role), role.thrown);
  }
  if (typeof returned === "function") {
    if ("test" in returned)
      throw new TypeError("A guard's function returned a filter: use .flatMap() or .orElse()");
    return decide(returned(), role);
  }
  if (typeof returned !== "object" || returned === null) return role.plain(returned);
  if (isRefusal(returned)) return refusing(returned);
  if (isError(returned)) return role.fault(returned, false);
  if (isEmpty(returned)) return role.nothing();
  if (isUnread(returned as Members)) {
    throw new TypeError(
      "A guard's function returned a stream, a file or a generator. To send it, return stream(it)",
    );
  }
  const wrapper = (role.wrapperOf ?? wrapperOf)(returned);
  if (!wrapper) return role.plain(returned);
  if (wrapper._tag === "None") return role.nothing();
  if (wrapper._tag === "Left")
    return isRefusal(wrapper.left) ? refusing(wrapper.left) : role.fault(wrapper.left, true);
  return decide(contentOf(wrapper), role);
};

/** `decide` for a call, which may throw. */
export const decideCall = (call: () => unknown, role: Role): Decision => {
  try {
    return decide(call(), role);
  } catch (thrown) {
    if (role.thrown) return role.thrown(thrown);
    throw thrown;
  }
};

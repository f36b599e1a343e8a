// The fail-closed rule. All that a user's function returns inside a guard is read here, and the role of the
// function is asked only about what is left: a plain value, which is no kind of failure.
import { contentOf, isPromise, type Wrapper, wrapperOf } from "../../fp.js";
import { Rejection, RejectionError } from "../../http/rejection.js";
import { Answer } from "../../http/reply/answer.js";
import { toAnswer } from "../../http/reply/reply.js";
import { type FilterResult, fail, failFinally, failIfRejected } from "./result.js";

/** What a function is to its guard: a predicate, a verifier, or a step that gives values. */
export interface Role {
  /** For a plain value. Nothing else can pass. */
  plain(value: unknown): FilterResult;
  /** For `None`, and for a list with nothing in it. */
  nothing(): FilterResult;
  /** For an `Error`, and for what a `Left` holds if that is no rejection or reply. */
  fault(error: unknown, inLeft: boolean): FilterResult;
  /** In place of `wrapperOf`, where a client's data could gain by passing for an `Either`. */
  wrapperOf?(value: unknown): Wrapper | undefined;
}

/** A guard's own reply, in the form of a rejection, since that is what a filter fails with. */
export type Replied = Rejection & { readonly answer?: Answer };

type Members = Readonly<Record<string | symbol, unknown>>;

// By its members: the first touch of the global makes Node load its Fetch implementation, and there are others.
const isResponse = (value: Members): boolean => typeof value.arrayBuffer === "function" && "status" in value;

/** The failure that a rejection or a reply stands for. */
export const refusalIn = (value: unknown): FilterResult | undefined => {
  if (typeof value !== "object" || value === null) return undefined;
  if (value instanceof Rejection) return "answer" in value ? failFinally(value) : fail(value);
  if (value instanceof RejectionError) return failIfRejected(value);
  if (!(value instanceof Answer || isResponse(value as Members))) return undefined;
  const answer = toAnswer(value) as Answer;
  return failFinally(Object.assign(new Rejection(answer.status), { answer }));
};

/** `refusalIn` where nothing else is allowed. */
export const resultOfRefusal = (value: unknown, caller: string): FilterResult => {
  const refused = refusalIn(value);
  if (refused) return refused;
  throw new TypeError(`${caller} refuses with a rejection or a reply, such as reject(403)`);
};

/** Also one from another realm, as under Jest. */
export const isError = (value: unknown): boolean =>
  value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";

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
export const decide = (returned: unknown, role: Role): FilterResult | Promise<FilterResult> => {
  if (isPromise(returned)) {
    return Promise.resolve(returned).then((settled) => decide(settled, role), failIfRejected);
  }
  if (typeof returned === "function") {
    if ("test" in returned)
      throw new TypeError("A guard's function returned a filter: use .flatMap() or .orElse()");
    return decide(returned(), role);
  }
  if (typeof returned !== "object" || returned === null) return role.plain(returned);
  const refusal = refusalIn(returned);
  if (refusal) return refusal;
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
  if (wrapper._tag === "Left") return refusalIn(wrapper.left) ?? role.fault(wrapper.left, true);
  return decide(contentOf(wrapper), role);
};

/** `decide` for a call. A reader that gives up inside it, as `req.json()` can, fails the filter. */
export const decideCall = (call: () => unknown, role: Role): FilterResult | Promise<FilterResult> => {
  try {
    return decide(call(), role);
  } catch (thrown) {
    return failIfRejected(thrown);
  }
};

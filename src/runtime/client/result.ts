import type { FieldError } from "../http/rejection.js";
import type { AsJson } from "../http/reply/as-json.js";
import type { Sent, Undeclared } from "../http/reply/contents.js";
import type { ContentsOf } from "../http/reply/contents-of.js";
import type { Endpoint } from "./endpoints.js";

/**
 * The RFC 9457 document that a rejection is sent as.
 * @example const fieldsAtFault = ({ errors = [] }: Problem) => errors.map(({ field }) => field);
 */
export interface Problem<Status = number> {
  type: string;
  title?: string;
  status: Status;
  detail?: string;
  errors?: FieldError[];
}

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Numbers<Text> = Text extends `${infer N extends number}` ? N : never;
type Success = Numbers<`20${Exclude<Digit, 9>}`>;
type Redirection = Numbers<`30${Exclude<Digit, 5 | 6 | 9>}`>;
type Failure = Numbers<`${40 | 41 | 42 | 50}${Digit}`> | 431 | 451 | 510 | 511;

/**
 * A `Response` whose status tells what its JSON is.
 * @example const carIn = (got: TypedResponse<200, Car>) => got.json();
 */
export interface TypedResponse<Status extends number, Value> extends Response {
  readonly status: Status;
  readonly ok: number extends Status ? boolean : `${Status}` extends `2${string}` ? true : false;
  json(): Promise<Value>;
}

type Each<Status, Value> = Status extends number ? TypedResponse<Status, Value> : never;
type Problems<Status> = Status extends number ? TypedResponse<Status, Problem<Status>> : never;

/** The statuses that filters which read these parts of a request can refuse it with. */
type RefusedWith<Reads> =
  | (Reads extends unknown ? ([keyof Reads] extends [never] ? never : 400) : never)
  | (Reads extends { json: unknown } | { form: unknown } | { multipart: unknown } ? 413 | 415 | 422 : never);

type Known<Contents> = Contents extends Sent<infer Status> ? (number extends Status ? never : Status) : never;

/** An answer whose status is not in its type may have any status that the handler does not name. */
type Others<Contents, Named> = Contents extends Undeclared
  ? Each<Exclude<Success | Redirection, Named>, unknown>
  : Contents extends Sent<infer Status, infer Value>
    ? Each<number extends Status ? Exclude<Success | Redirection | Failure, Named> : Status, AsJson<Value>>
    : never;

type Results<Contents, Reads, Named = Known<Contents>> =
  | Others<Contents, Named>
  // Any guard or middleware may refuse a request, with any error status.
  | Problems<Exclude<Failure, Named> | RefusedWith<Reads>>;

/** What a call may get: one member for each status. */
export type ResultOf<E> = [E] extends [Endpoint<unknown, unknown, infer Reads, infer Returns>]
  ? Results<ContentsOf<Returns>, Reads>
  : never;

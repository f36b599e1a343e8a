import type { Left, Right } from "fp-ts/lib/Either.js";
import type { None, Some } from "fp-ts/lib/Option.js";
import { andThen, isPromise } from "../../fp.js";
import { Rejection } from "../rejection.js";
import type { Req } from "../request/req.js";
import { Answer, checkedStatus } from "./answer.js";
import { byteStream, type Chunks } from "./byte-stream.js";
import type { HeaderList } from "./header-list.js";
import { problem } from "./problem.js";

type Settled = string | number | Answer | Rejection | Response | Uint8Array | Chunks | Wrapped | Task;
type Task = () => Promise<Reply>;
type Wrapped = None | SomeReply | Left<unknown> | RightReply;
interface SomeReply extends Some<Reply> {}
interface RightReply extends Right<Reply> {}

/**
 * What a handler may return: a string, a status, `json(...)` and its kin, bytes, a stream, a `Response`,
 * a `Rejection`, an fp-ts `Option` or `Either`, or a promise or `Task` of one. A plain object is no reply.
 * @example const show = (car: Car | undefined): Reply => (car ? json(car) : 404);
 */
export type Reply = Settled | Promise<Settled>;

/**
 * An application, or a part of one. `Outer` is what the case that mounts it must supply.
 * @example const orgRoutes: Routes<{ orgId: number }> = (_req, { orgId }) => json({ orgId });
 */
export type Routes<Outer = unknown> = (req: Req, outer: Outer) => Reply;

export const PLAIN_TEXT: HeaderList = ["content-type", "text/plain; charset=utf-8"];
const BINARY: HeaderList = ["content-type", "application/octet-stream"];

const fromResponse = (response: Response): Answer => {
  const answer = new Answer(response.status, [...response.headers].flat(), response.body);
  answer.response = response;
  return answer;
};

/** A reply in its final form. It throws what a `Left` holds, unless that is a rejection. */
export const toAnswer = (reply: unknown): Answer | Promise<Answer> => {
  if (reply instanceof Answer) return reply;
  if (typeof reply === "string") return new Answer(200, PLAIN_TEXT, reply);
  if (typeof reply === "number") return new Answer(checkedStatus(reply), [], null);
  if (reply instanceof Rejection) return problem(reply);
  if (isPromise(reply)) return andThen(reply, toAnswer);
  if (typeof reply === "function") return toAnswer(reply());
  if (reply instanceof Uint8Array) return new Answer(200, BINARY, reply);
  if (typeof reply === "object" && reply !== null) {
    const wrapped = reply as Wrapped;
    if (wrapped._tag === "Some") return toAnswer(wrapped.value);
    if (wrapped._tag === "None") return problem(new Rejection(404));
    if (wrapped._tag === "Right") return toAnswer(wrapped.right);
    if (wrapped._tag === "Left") {
      if (wrapped.left instanceof Rejection) return problem(wrapped.left);
      throw wrapped.left;
    }
    // Last, because the first touch of these globals makes Node load its Fetch implementation.
    if (Symbol.asyncIterator in reply || reply instanceof ReadableStream) {
      return new Answer(200, BINARY, byteStream(reply as Chunks));
    }
    if (reply instanceof Response) return fromResponse(reply);
  }
  const what = typeof reply === "object" && reply !== null ? "a plain object" : String(reply);
  throw new TypeError(`A handler returned ${what}, which is not a reply. To send data, return json(value)`);
};

/**
 * Any reply as an `Answer`, whose status, headers and body can be read or changed.
 * @example const answer = await answerOf(routes(request("GET", "/cars/7")));
 */
export const answerOf = async (reply: Reply): Promise<Answer> => toAnswer(reply);

import { andThen, contentOf, isPromise, wrapperOf } from "../../fp.js";
import { Rejection } from "../rejection.js";
import type { InternalReq } from "../request/internal-req.js";
import type { Req } from "../request/req.js";
import { unlessSent } from "../request/sent.js";
import { Answer, checkedStatus, isAnswer } from "./answer.js";
import { streamOf } from "./bare-chunks.js";
import { byteStream, bytesOf, type Chunks, isChunks } from "./byte-stream.js";
import { fromResponse, isResponse } from "./from-response.js";
import type { HeaderList } from "./header-list.js";
import { problem } from "./problem.js";

/** As much of a Response as undici's and a ponyfill's have in common with the platform's. */
type ResponseLike = {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  arrayBuffer(): Promise<ArrayBuffer>;
};

/** A stream of bytes, text or `html` templates. */
export type Streamed = Chunks<Uint8Array | string | Answer>;

type Content = string | ArrayBuffer | ArrayBufferView | Blob | Streamed;
type Settled = Content | number | Answer | Rejection | Response | ResponseLike | Wrapped | Task;
type Task = () => Promise<Reply>;
/** fp-ts's `Option` and `Either`. No member of `Reply` is an interface, which users' declarations could not name. */
type Wrapped =
  | { readonly _tag: "None" }
  | { readonly _tag: "Some"; readonly value: Reply }
  | { readonly _tag: "Left"; readonly left: unknown }
  | { readonly _tag: "Right"; readonly right: Reply };

/**
 * What a handler may return: a string, a status, `json(...)` and its kin, bytes, a `Blob`, a stream,
 * a `Response`, a `Rejection`, an fp-ts `Option` or `Either`, or a promise or `Task` of one. A plain object is no reply.
 * @example const show = (car: Car | undefined): Reply => (car ? json(car) : 404);
 */
export type Reply = Settled | Promise<Settled>;

/**
 * An application, or a part of one. `Outer` is what the case that mounts it must supply.
 * @example const orgRoutes: Routes<{ orgId: number }> = (_req, { orgId }) => json({ orgId });
 */
export type Routes<Outer = unknown> = (req: Req, outer: Outer) => Reply;

export const PLAIN_TEXT: HeaderList = ["content-type", "text/plain; charset=utf-8"];
export const BINARY: HeaderList = ["content-type", "application/octet-stream"];

const isBlob = (value: object): value is Blob =>
  typeof (value as Blob).stream === "function" && typeof (value as Blob).arrayBuffer === "function";

const fromBlob = (blob: Blob): Answer => {
  // Bun's files may not know their size.
  const length = Number.isFinite(blob.size) ? [`${blob.size}`] : [];
  const headers = { "content-type": blob.type || "application/octet-stream", "content-length": length };
  return new Answer(200, [], byteStream(blob.stream())).with({ headers });
};

/** `toAnswer`, which with `req` refuses what the client made to look like an `Either` or an `Option`. */
export const answerFor = (reply: unknown, req?: InternalReq): Answer | Promise<Answer> => {
  if (isAnswer(reply)) return reply;
  if (typeof reply === "string") return new Answer(200, PLAIN_TEXT, reply);
  if (typeof reply === "number") return new Answer(checkedStatus(reply), [], null);
  if (reply instanceof Rejection) return problem(reply);
  if (isPromise(reply)) return andThen(reply, (settled) => answerFor(settled, req));
  if (typeof reply === "function") return answerFor(reply(), req);
  if (typeof reply === "object" && reply !== null) {
    const wrapper = wrapperOf(req ? unlessSent(reply, req) : reply);
    if (wrapper?._tag === "None") return problem(new Rejection(404));
    if (wrapper?._tag === "Left" && !(wrapper.left instanceof Rejection)) throw wrapper.left;
    if (wrapper) return answerFor(contentOf(wrapper), req);
    const bytes = bytesOf(reply);
    if (bytes) return new Answer(200, BINARY, bytes);
    if (isResponse(reply)) return fromResponse(reply);
    if (isBlob(reply)) return fromBlob(reply);
    if (isChunks(reply)) return andThen(streamOf(reply, req), (body) => new Answer(200, BINARY, body));
  }
  const what = typeof reply === "object" && reply !== null ? "a plain object" : String(reply);
  throw new TypeError(`A handler returned ${what}, which is not a reply. To send data, return json(value)`);
};

/** A reply in its final form. It throws what a `Left` holds, unless that is a rejection. */
export const toAnswer = (reply: unknown): Answer | Promise<Answer> => answerFor(reply);

/**
 * Any reply as an `Answer`, whose status, headers and body can be read or changed.
 * @example const answer = await answerOf(routes(request("GET", "/cars/7")));
 */
export const answerOf = async (reply: Reply): Promise<Answer> => toAnswer(reply);

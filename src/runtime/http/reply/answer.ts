import { BRAND, brand, isUnmarked, type Marked } from "../../../pattern/brand.js";
import type { Rejection } from "../rejection.js";
import { awaited } from "./awaited.js";
import { bytesOf, isWebStream } from "./byte-stream.js";
import type { AnyContents, Like, Undeclared } from "./contents.js";
import {
  type HeaderList,
  type HeaderValues,
  headerList,
  overlay,
  toHeaders,
  valuesIn,
  without,
} from "./header-list.js";

export type AnswerBody = string | Uint8Array | ReadableStream<Uint8Array> | null;

/** What `Answer.with` changes. */
export interface AnswerChanges {
  readonly status?: number;
  /** These replace headers of the same names, except `Set-Cookie`, which is added. */
  readonly headers?: HeaderValues;
  readonly body?: AnswerBody;
}

/** @internal What a 101 goes on to do. It brings its own code, so a program without one bundles none. */
export interface Upgrade {
  /** The answer for this request: the 101, or the refusal that takes its place. */
  admit(answer: Answer, req: unknown): Answer;
  /** Takes over the connection on a Fetch runtime. */
  respond(answer: Answer, req: unknown): Response;
}

export const checkedStatus = (status: number): number => {
  if (Number.isInteger(status) && status >= 200 && status <= 599) return status;
  throw new RangeError(`A status is a whole number from 200 to 599, not ${status}`);
};

const checkedBody = (body: unknown): AnswerBody => {
  if (body === null || typeof body === "string" || isWebStream(body)) return body;
  const bytes = bytesOf(awaited(body, "with()"));
  if (bytes) return bytes;
  throw new TypeError("A body is a string, bytes, a ReadableStream or null. To send data, use json(value)");
};

/** Whether HTTP forbids a body with this status. */
export const isBodiless = (status: number): boolean => status === 204 || status === 205 || status === 304;

/** What `instanceof Answer` asks. */
export const isAnswer = (value: unknown): value is Answer => {
  const mark = (value as Marked)?.[BRAND];
  return mark === "answer" || mark === "markup" || isUnmarked(value, "list", "rejection");
};

/**
 * A reply in its final form: a status, headers and a body. It never changes, so it can be shared.
 * @example json(car).with({ status: 201 }).header("content-type")
 */
export class Answer<Contents = Undeclared | AnyContents> {
  /** For types only: a plain object of the same shape is no reply. */
  declare readonly "~answer": true;
  /** For types only: what the typed client knows of it. */
  declare readonly "~contents"?: Contents;
  declare readonly status: number;
  declare readonly body: AnswerBody;
  /** The rejection that this answers, if it answers one. */
  declare readonly rejection: Rejection | undefined;
  /** @internal */
  declare readonly list: HeaderList;
  /** @internal The Response that this was read from, until something changes. It may hold a WebSocket. */
  declare response?: Response;

  /** @internal Set by `websocket`, and kept by every copy whose status is still 101. */
  declare readonly upgrade: Upgrade | undefined;

  /** @internal */
  constructor(status: number, list: HeaderList, body: AnswerBody, rejection?: Rejection, upgrade?: Upgrade) {
    this.status = status;
    this.list = list;
    this.body = body;
    this.rejection = rejection;
    this.upgrade = upgrade;
  }

  /** A copy of the headers. To change them, use `with`. */
  get headers(): Headers {
    return toHeaders(this.list);
  }

  /** One header; repeated ones are joined by commas. */
  header(name: string): string | undefined {
    const values = valuesIn(this.list, name.toLowerCase());
    return values.length > 0 ? values.join(", ") : undefined;
  }

  /** A copy with another status, more headers or another body. A new body drops `Content-Length`. */
  with(changes: AnswerChanges & { readonly status?: undefined; readonly body?: undefined }): Answer<Contents>;
  with<Status extends number>(
    changes: AnswerChanges & { readonly status: Status; readonly body?: undefined },
  ): Answer<Like<Answer<Contents>, Status> | AnyContents>;
  with(changes: AnswerChanges): Answer;
  with({ status = this.status, headers, body }: AnswerChanges): Answer<unknown> {
    const kept = body === undefined ? this.list : without(this.list, "content-length");
    const list = headers ? overlay(kept, headerList(headers)) : kept;
    if (this.upgrade && status === 101) return new Answer(101, list, null, undefined, this.upgrade);
    return new Answer(
      checkedStatus(status),
      list,
      body === undefined ? this.body : checkedBody(body),
      this.rejection,
    );
  }

  /** A copy without this header. */
  without(name: string): Answer<Contents> {
    return new Answer(
      this.status,
      without(this.list, name.toLowerCase()),
      this.body,
      this.rejection,
      this.upgrade,
    );
  }

  static {
    brand(Answer, "answer", isAnswer);
  }
}

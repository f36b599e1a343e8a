import { ON_BUN, onWorkerd } from "../platform.js";
import { Answer, type AnswerBody, checkedStatus } from "./answer.js";
import { type Bytes, byteStream, isChunks, STAGE, type Staged, unread } from "./byte-stream.js";
import { isDecoded } from "./content-coding.js";
import { firstChunk } from "./first-chunk.js";
import { withoutMatching } from "./header-list.js";

/** Whether this is a Response: the platform's, or that of undici or a ponyfill. Data has no methods. */
export const isResponse = (value: unknown): value is Response =>
  typeof (value as Response | undefined)?.arrayBuffer === "function" &&
  typeof (value as Response).status === "number";

const HOP_BY_HOP = /^(?:(?:proxy-)?connection|proxy-auth.*|keep-alive|te|trailer|transfer-encoding|upgrade)$/;
const ABOUT_THE_CODING = /^(?:content-(?:encoding|length|md5)|(?:content-|repr-)?digest|accept-ranges)$/;

/** The headers, less those that were about the connection that the Response came over (RFC 9110, 7.6.1). */
const endToEnd = ({ headers, status, url }: Response): string[] => {
  const connection = headers.get("connection")?.toLowerCase();
  const named = connection?.split(/\s*,\s*/);
  const list: string[] = [];
  // node-fetch joins cookies, except here.
  const raw = (headers as { raw?(): Record<string, string[]> }).raw?.();
  for (const [written, values] of raw ? Object.entries(raw) : headers) {
    const name = written.toLowerCase();
    // These are what a Response of the program's own says to its client.
    const meant =
      !url && (status === 407 || status === 426 || (name === "connection" && connection === "close"));
    if (meant || !(HOP_BY_HOP.test(name) || named?.includes(name))) {
      for (const value of [values].flat()) list.push(name, value);
    }
  }
  return list;
};

/** A Response as an answer, with headers that fit the body as it now is. */
export const fromResponse = (response: Response): Answer | Promise<Answer> => {
  const { status, headers } = response;
  const list = endToEnd(response);
  const source: unknown = response.body;
  const named = headers.get("content-encoding");
  // workerd knows codings in lower case only.
  const codings = onWorkerd() ? named : named?.toLowerCase();
  const answerWith = (body: AnswerBody, first?: Uint8Array): Answer => {
    const stale = codings && isDecoded(response, codings, first);
    const fitting = stale ? withoutMatching(list, ABOUT_THE_CODING) : list;
    const answer = new Answer(status === 101 ? status : checkedStatus(status), fitting, body);
    if (status === 101 || (!stale && [...headers].length * 2 === list.length)) answer.response = response;
    return answer;
  };
  if (source === null) return answerWith(null);
  if (!isChunks(source)) {
    // Some ponyfills have no streams.
    return response
      .arrayBuffer()
      .then((buffer) => answerWith(new Uint8Array(buffer), new Uint8Array(buffer)));
  }
  if (codings) return firstChunk(byteStream(source)).then(({ body, first }) => answerWith(body, first));
  if (!((ON_BUN || onWorkerd()) && source instanceof ReadableStream)) return answerWith(byteStream(source));
  // These two know a body's length and type, and send it without JavaScript, only while nothing reads it.
  (source as Staged)[STAGE] = "native";
  return answerWith(unread(source as Bytes));
};

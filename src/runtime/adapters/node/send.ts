import { type Answer, isBodiless } from "../../http/reply/answer.js";
import type { HeaderList } from "../../http/reply/header-list.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { answerThrown, discard } from "../../http/run-routes.js";
import { inviteBody } from "./continue.js";
import type { NodeExchange } from "./exchange.js";
import { hasBody, http2StreamOf } from "./message.js";
import { flushHead, headersFor, isLatin1Head } from "./reply-head.js";
import { asBuffer, cut, HTTP2_WRITE, sendStream } from "./send-stream.js";
import { sendUpgrade } from "./send-upgrade.js";
import { linger } from "./upload.js";

const withLength = ({ list }: Answer, length: number, exchange: NodeExchange): HeaderList =>
  // Most answers have a type and nothing else.
  list.length === 2 && list[0] === "content-type"
    ? ["content-type", list[1] as string, "content-length", `${length}`]
    : headersFor(list, `${length}`, exchange);

/** Ends the reply of a connection that closes with it, once the client has stopped sending. */
const endLast = ({ message, response }: NodeExchange, body: string | Buffer | undefined): void => {
  flushHead(response);
  if (body) response.write(body);
  linger(message, () => response.end());
};

/** Whether the connection closes with the reply, while the client is still sending. */
const closesEarly = ({ message, response }: NodeExchange): boolean =>
  !response.shouldKeepAlive &&
  message.complete === false &&
  message.httpVersionMajor === 1 &&
  hasBody(message);

const end = (exchange: NodeExchange, body?: string | Buffer): void => {
  if (closesEarly(exchange)) endLast(exchange, body);
  else exchange.response.end(body);
};

/** Node would leave a body that was read in part where it is, and the connection or stream stuck behind it. */
const dropRest = ({ message, response }: NodeExchange): void => {
  const stream = http2StreamOf(message);
  // An HTTP/2 response says that it has finished only once the request has, too.
  (stream ?? response).once("finish", () => {
    if (message.complete !== false) message.resume?.();
    else linger(message, () => message.complete || (stream ?? message.socket).destroy());
  });
};

const inOneChunk = (chunk: Uint8Array): ReadableStream<Uint8Array> =>
  new ReadableStream({
    start(controller) {
      controller.enqueue(chunk);
      controller.close();
    },
  });

const writeWhole = (answer: Answer, body: string | Uint8Array, req: InternalReq): void => {
  const exchange = req.exchange as NodeExchange;
  const length = typeof body === "string" ? Buffer.byteLength(body) : body.length;
  exchange.writeHead(answer.status, withLength(answer, length, exchange));
  if (req[0] === "HEAD") end(exchange);
  else if (length > HTTP2_WRITE && exchange.message.httpVersionMajor === 2) {
    void sendStream(
      answer,
      inOneChunk(typeof body === "string" ? Buffer.from(body) : body).getReader(),
      req,
      length,
    );
  } else if (typeof body !== "string") end(exchange, asBuffer(body));
  else if (length === body.length && !closesEarly(exchange)) exchange.endWithAscii(body);
  else end(exchange, isLatin1Head(exchange.response) ? Buffer.from(body) : body);
};

/** The length that an answer without a body has: a HEAD or a 304 may state that of the body it stands for. */
const lengthWithoutBody = (answer: Answer, head: boolean): string | undefined => {
  if (answer.status === 204) return undefined;
  if (answer.status === 205 || !(head || answer.status === 304)) return "0";
  return answer.header("content-length") ?? (answer.body === null && answer.status !== 304 ? "0" : undefined);
};

const write = (answer: Answer, req: InternalReq, exchange: NodeExchange): void => {
  const { status, body, list } = answer;
  const { message, response } = exchange;
  if (status < 200) throw new RangeError(`A reply with status ${status} cannot be sent on Node`);
  const whole = typeof body === "string" || body instanceof Uint8Array;
  if (whole && !isBodiless(status)) writeWhole(answer, body, req);
  else if (whole || body === null || isBodiless(status) || req[0] === "HEAD") {
    discard(answer);
    exchange.writeHead(status, headersFor(list, lengthWithoutBody(answer, req[0] === "HEAD"), exchange));
    end(exchange);
  } else {
    if (body.locked) throw new TypeError("The reply's stream has been read: make a new one for each request");
    // The source may read the body later, when it is too late to ask for it.
    if (status < 300) inviteBody(message, response);
    // Node would send chunks to an HTTP/1.0 client that names them in `TE`.
    if (message.httpVersion === "1.0") response.useChunkedEncodingByDefault = false;
    const length = answer.header("content-length");
    if (length !== undefined && !/^[0-9]+$/.test(length)) {
      throw new TypeError(`The reply's Content-Length is not a number: ${JSON.stringify(length)}`);
    }
    exchange.writeHead(status, headersFor(list, length, exchange));
    void sendStream(answer, body.getReader(), req, Number(length));
  }
};

/** Answers 500 in the place of an answer that could not be written, if it is not too late. */
const sendFailure = (error: unknown, answer: Answer, req: InternalReq): void => {
  const { message, response } = req.exchange as NodeExchange;
  discard(answer);
  if (response.headersSent !== false || answer.status === 500) {
    cut(error, req);
    return;
  }
  // Node keeps the reason phrase and the headers of the head that it refused.
  if (message.httpVersionMajor !== 2) response.statusMessage = "";
  for (const name of answer.list.filter((_, at) => at % 2 === 0)) {
    if (response.hasHeader(name)) response.removeHeader(name);
  }
  send(answerThrown(error, req), req);
};

const upgrade = (answer: Answer, req: InternalReq): void =>
  void sendUpgrade(answer, req).catch((error) => sendFailure(error, answer, req));

/** Writes an answer to the response of a request whose exchange is a `NodeExchange`. It never throws. */
export const send = (answer: Answer, req: InternalReq): void => {
  const exchange = req.exchange as NodeExchange;
  const { message, response } = exchange;
  if (exchange.config.closing) response.shouldKeepAlive = false;
  if (exchange.cache?.body && !exchange.readsWhole && !message.readableEnded) dropRest(exchange);
  try {
    if (answer.upgrade) upgrade(answer, req);
    else write(answer, req, exchange);
  } catch (error) {
    sendFailure(error, answer, req);
  }
};

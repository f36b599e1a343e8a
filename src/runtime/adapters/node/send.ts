import { type Answer, isBodiless } from "../../http/reply/answer.js";
import type { HeaderList } from "../../http/reply/header-list.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { answerThrown, discard } from "../../http/run-routes.js";
import type { NodeExchange } from "./exchange.js";
import { cut, sendStream } from "./send-stream.js";
import { hasBody, linger } from "./upload.js";

const withLength = ({ list, body }: Answer, length: number, head: boolean): HeaderList => {
  // Most answers have a type and nothing else.
  if (list.length === 2 && list[0] === "content-type") {
    return ["content-type", list[1] as string, "content-length", `${length}`];
  }
  const headers: string[] = [];
  for (let at = 0; at < list.length; at += 2) {
    const name = list[at] as string;
    if (name !== "content-length" && name !== "transfer-encoding") headers.push(name, list[at + 1] as string);
    // A HEAD handler may state the length of a body that it does not build.
    else if (head && body === null) return list;
  }
  headers.push("content-length", `${length}`);
  return headers;
};

/** Ends the reply of a connection that closes with it, once the client has stopped sending. */
const endLast = ({ message, response }: NodeExchange, body: string | Uint8Array | undefined): void => {
  response.flushHeaders();
  if (body) response.write(body);
  linger(message, () => response.end());
};

const end = (exchange: NodeExchange, body?: string | Uint8Array): void => {
  const { message, response } = exchange;
  if (response.shouldKeepAlive || message.complete !== false || !hasBody(message)) response.end(body);
  else endLast(exchange, body);
};

/** Node would leave a body that was read in part where it is, and the connection stuck behind it. */
const dropRest = ({ message, response }: NodeExchange): void => {
  response.once("finish", () => {
    if (message.complete !== false) message.resume();
    else linger(message, () => message.complete || message.socket.destroy());
  });
};

const write = (answer: Answer, req: InternalReq, exchange: NodeExchange): void => {
  const { status, body } = answer;
  const head = req[0] === "HEAD";
  if (status < 200) throw new RangeError(`A reply with status ${status} cannot be sent on Node`);
  if (isBodiless(status)) {
    discard(answer);
    exchange.writeHead(status, answer.list);
    end(exchange);
  } else if (typeof body === "string") {
    exchange.writeHead(status, withLength(answer, Buffer.byteLength(body), head));
    end(exchange, body);
  } else if (body === null || body instanceof Uint8Array) {
    exchange.writeHead(status, withLength(answer, body?.length ?? 0, head));
    end(exchange, body ?? undefined);
  } else if (head) {
    discard(answer);
    exchange.writeHead(status, answer.list);
    end(exchange);
  } else {
    if (body.locked) throw new TypeError("The reply's stream has been read: make a new one for each request");
    exchange.writeHead(status, answer.list);
    void sendStream(answer, body.getReader(), req);
  }
};

/** Writes an answer to the response of a request whose source is a `NodeExchange`. It never throws. */
export const send = (answer: Answer, req: InternalReq): void => {
  const exchange = req.exchange as NodeExchange;
  const { response } = exchange;
  if (exchange.config.closing) response.shouldKeepAlive = false;
  if (exchange.cache?.body && !exchange.message.readableEnded) dropRest(exchange);
  try {
    write(answer, req, exchange);
  } catch (error) {
    discard(answer);
    if (response.headersSent || answer.status === 500) cut(error, req);
    else {
      // Node keeps the reason phrase of the head that it refused.
      response.statusMessage = "";
      send(answerThrown(error, req), req);
    }
  }
};

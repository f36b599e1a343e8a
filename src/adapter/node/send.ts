import { type Answer, isBodiless } from "../../http/answer.js";
import type { HeaderList } from "../../http/header-list.js";
import type { Incoming } from "../../http/req.js";
import { answerThrown, discard } from "../../http/respond.js";
import { cut, sendStream } from "./send-stream.js";
import type { NodeSource } from "./source.js";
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
const endLast = ({ message, response }: NodeSource, body: string | Uint8Array | undefined): void => {
  response.flushHeaders();
  if (body) response.write(body);
  linger(message, () => response.end());
};

const end = (source: NodeSource, body?: string | Uint8Array): void => {
  const { message, response } = source;
  if (response.shouldKeepAlive || message.complete !== false || !hasBody(message)) response.end(body);
  else endLast(source, body);
};

/** Node would leave a body that was read in part where it is, and the connection stuck behind it. */
const dropRest = ({ message, response }: NodeSource): void => {
  response.once("finish", () => {
    if (message.complete !== false) message.resume();
    else linger(message, () => message.complete || message.socket.destroy());
  });
};

const write = (answer: Answer, req: Incoming, source: NodeSource): void => {
  const { status, body } = answer;
  const head = req[0] === "HEAD";
  if (status < 200) throw new RangeError(`A reply with status ${status} cannot be sent on Node`);
  if (isBodiless(status)) {
    discard(answer);
    source.writeHead(status, answer.list);
    end(source);
  } else if (typeof body === "string") {
    source.writeHead(status, withLength(answer, Buffer.byteLength(body), head));
    end(source, body);
  } else if (body === null || body instanceof Uint8Array) {
    source.writeHead(status, withLength(answer, body?.length ?? 0, head));
    end(source, body ?? undefined);
  } else if (head) {
    discard(answer);
    source.writeHead(status, answer.list);
    end(source);
  } else {
    if (body.locked) throw new TypeError("The reply's stream has been read: make a new one for each request");
    source.writeHead(status, answer.list);
    void sendStream(answer, body.getReader(), req);
  }
};

/** Writes an answer to the response of a request whose source is a `NodeSource`. It never throws. */
export const send = (answer: Answer, req: Incoming): void => {
  const source = req.source as NodeSource;
  const { response } = source;
  if (source.config.closing) response.shouldKeepAlive = false;
  if (source.made?.body && !source.message.readableEnded) dropRest(source);
  try {
    write(answer, req, source);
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

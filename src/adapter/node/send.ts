import type { IncomingMessage, ServerResponse } from "node:http";
import { type Answer, isBodiless } from "../../http/answer.js";
import type { Incoming } from "../../http/req.js";
import { discard, report } from "../../http/respond.js";
import type { NodeSource } from "./source.js";

/** How long a client may go on sending a body that has been answered without being read. */
const LINGER_MS = 5000;

/** Throws away the unread body. Closing at once would reset the connection before the client saw its answer. */
const linger = (message: IncomingMessage): void => {
  message.resume();
  if (message.complete) return;
  const timer = setTimeout(() => message.complete || message.socket?.destroy(), LINGER_MS).unref();
  message.once("close", () => clearTimeout(timer));
};

const drained = (response: ServerResponse): Promise<void> =>
  new Promise((resolve) => {
    const done = (): void => {
      response.off("drain", done).off("close", done);
      resolve();
    };
    response.on("drain", done).on("close", done);
  });

const sendStream = async (
  body: ReadableStream<Uint8Array>,
  req: Incoming,
  response: ServerResponse,
): Promise<void> => {
  const reader = body.getReader();
  const cancel = (): void => void reader.cancel().catch((error) => report(error, req));
  if (response.destroyed) return cancel();
  response.once("close", cancel).flushHeaders();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (!response.write(next.value) && !response.destroyed) await drained(response);
    }
    response.end();
  } finally {
    response.off("close", cancel);
  }
};

/** The status is gone, so cutting the connection is the only way left to say that the reply is not whole. */
const cut = (error: unknown, req: Incoming, response: ServerResponse): void => {
  if (!response.destroyed) report(error, req);
  response.destroy();
};

const withLength = (answer: Answer, length: number): string[] => {
  const list = answer.list;
  const headers: string[] = [];
  for (let at = 0; at < list.length; at += 2) {
    if (list[at] !== "content-length") headers.push(list[at] as string, list[at + 1] as string);
    // A HEAD handler may state the length of a body that it does not build.
    else if (answer.body === null) return list as string[];
  }
  headers.push("content-length", `${length}`);
  return headers;
};

/** Writes an answer to the response of a request that came from `fromNode`. It never throws. */
export const send = (answer: Answer, req: Incoming): void => {
  const { message, response } = req.source as NodeSource;
  const { status, body } = answer;
  try {
    if (req.source.made?.body && !message.readableEnded) response.once("finish", () => linger(message));
    if (isBodiless(status)) {
      discard(answer);
      response.writeHead(status, answer.list as string[]).end();
    } else if (typeof body === "string") {
      response.writeHead(status, withLength(answer, Buffer.byteLength(body))).end(body);
    } else if (body === null || body instanceof Uint8Array) {
      response.writeHead(status, withLength(answer, body?.length ?? 0)).end(body ?? undefined);
    } else if (req[0] === "HEAD") {
      discard(answer);
      response.writeHead(status, answer.list as string[]).end();
    } else {
      response.writeHead(status, answer.list as string[]);
      sendStream(body, req, response).catch((error) => cut(error, req, response));
    }
  } catch (error) {
    cut(error, req, response);
  }
};

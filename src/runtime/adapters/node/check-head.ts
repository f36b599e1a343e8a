import type { IncomingMessage } from "node:http";
import { Rejection } from "../../http/rejection.js";
import { Answer } from "../../http/reply/answer.js";
import { problem } from "../../http/reply/problem.js";
import { isRepeated } from "./message.js";
import { authorityIn, isAuthority } from "./target.js";

/** How many header lines the server keeps. It drops the rest without a word, a proxy's own among them. */
const lineLimitOf = (message: IncomingMessage): number => {
  // HTTP/2 resets the stream instead, and a request that a host made has all its headers.
  const server = message.httpVersionMajor === 1 && (message.socket as { server?: object } | null)?.server;
  if (!server) return Number.POSITIVE_INFINITY;
  const { maxHeadersCount } = server as { maxHeadersCount?: number | null };
  return typeof maxHeadersCount !== "number" ? 1000 : maxHeadersCount > 0 ? maxHeadersCount : Infinity;
};

const refuse = (status: number, detail: string): Answer =>
  problem(new Rejection(status, detail, { headers: { connection: "close" } }));

/** The answer to a request that must not reach the routes, by the rules of RFC 9112, 3.2. */
export const checkHead = (message: IncomingMessage, target = "/"): Answer | undefined => {
  const limit = lineLimitOf(message);
  // Node stops collecting at the limit, so reaching it is the only sign of having passed it.
  if (message.rawHeaders?.length >= 2 * limit) {
    return refuse(431, `The request must have fewer than ${limit} header lines`);
  }
  if (isRepeated(message, "host")) return refuse(400, "The request has more than one Host header");
  if (target.charCodeAt(0) === 47) return undefined;
  if (target === "*" && message.method === "OPTIONS") return new Answer(204, [], null);
  if (target.startsWith("*")) return refuse(400, "The target is not a path");
  const authority = authorityIn(target);
  if (authority === undefined || isAuthority(authority)) return undefined;
  return refuse(400, "The host in the target is not a host name");
};

import type { Rejection } from "../rejection.js";
import { Answer } from "./answer.js";
import { headerList, overlay } from "./header-list.js";

const TITLES: Readonly<Record<number, string>> = {
  400: "Bad Request",
  401: "Unauthorized",
  402: "Payment Required",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  406: "Not Acceptable",
  408: "Request Timeout",
  409: "Conflict",
  410: "Gone",
  412: "Precondition Failed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  416: "Range Not Satisfiable",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  501: "Not Implemented",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

/** A rejection as an RFC 9457 problem document. */
export const problem = (rejection: Rejection): Answer => {
  // A guard's own reply, carried where only a rejection can go.
  if ("answer" in rejection) return rejection.answer as Answer;
  const { status, detail, errors } = rejection;
  const headers = headerList(rejection.headers);
  if (status === 204) return new Answer(status, headers, null, rejection);
  const title = TITLES[status];
  const document = { type: "about:blank", title, status, detail, errors: errors.length ? errors : undefined };
  return new Answer(
    status,
    overlay(["content-type", "application/problem+json"], headers),
    JSON.stringify(document),
    rejection,
  );
};

import { MalformedPath, TEXT } from "../../pattern/subject.js";
import { andThen, isPromise } from "../fp.js";
import { Rejection, RejectionError } from "./rejection.js";
import { withList, withVary } from "./reply/amend.js";
import { Answer, isBodiless } from "./reply/answer.js";
import { ignore } from "./reply/awaited.js";
import { isWebStream } from "./reply/byte-stream.js";
import { firstChunk, STAGE, type Staged } from "./reply/first-chunk.js";
import { has, overlay, withoutMatching } from "./reply/header-list.js";
import { problem } from "./reply/problem.js";
import { answerFor, type Routes } from "./reply/reply.js";
import type { InternalReq } from "./request/internal-req.js";

/** Hands an error to `onError`, whose own failure must not take the server down. */
export const report = (error: unknown, req: InternalReq): void => {
  (async () => req.exchange.config.onError(error, req))()
    .catch((failure) => console.error(error, failure))
    // Some values throw even on being printed.
    .catch(ignore);
};

/** The answer with the `Vary` that a filter has asked for. */
const negotiated = (answer: Answer, req: InternalReq): Answer => {
  const vary = req.exchange.cache?.vary;
  return vary ? withVary(answer, vary) : answer;
};

/** The answer to something thrown: the rejection that it carries, or else a bare 500. */
export const answerThrown = (thrown: unknown, req: InternalReq): Answer => {
  try {
    const carried = thrown instanceof RejectionError ? thrown.rejection : thrown;
    if (carried instanceof Rejection) return negotiated(problem(carried), req);
    if (thrown instanceof MalformedPath) return problem(new Rejection(400, thrown.message));
    // Work that stops because the client has left is no fault.
    if (!(req.exchange.cache?.signal?.aborted && (thrown as Error | undefined)?.name === "AbortError")) {
      report(thrown, req);
    }
  } catch (error) {
    report(error, req);
  }
  return negotiated(problem(new Rejection(500, undefined, { cause: thrown })), req);
};

/** The answer for a reply. It never throws or rejects. */
const settle = (reply: unknown, req: InternalReq, top: boolean): Answer | Promise<Answer> => {
  try {
    const later = isPromise(reply) ? (reply as Promise<unknown>) : answerFor(reply, req);
    if (isPromise(later)) return settleLater(later, req, top);
    // Here, so that middleware sees the 426 or 403 of an upgrade that is refused.
    if (later.upgrade) return later.upgrade.admit(later, req);
    const answer = negotiated(later, req);
    return top && typeof answer.body !== "string" ? begin(answer, req) : answer;
  } catch (thrown) {
    return answerThrown(thrown, req);
  }
};

// One step for both outcomes: each promise in a chain shows in a server's rate.
const settleLater = (reply: Promise<unknown>, req: InternalReq, top: boolean): Promise<Answer> =>
  Promise.resolve(reply).then(
    (settled) => settle(settled, req, top),
    (thrown) => answerThrown(thrown, req),
  );

/** Runs routes to their answer. It never throws or rejects, and makes no promise unless they do. */
export const runRoutes = <Outer>(
  routes: Routes<Outer>,
  req: InternalReq,
  outer: Outer,
  top = false,
): Answer | Promise<Answer> => {
  try {
    return settle(routes(req, outer), req, top);
  } catch (thrown) {
    return answerThrown(thrown, req);
  }
};

const ABOUT_THE_CONTENT =
  /^(?:content-(?!security)|(?:cdn-)?cache-|e(?:tag|xpires)$|l(?:ast-modified|ocation)$|accept-ranges)/;

/** `answerThrown` for an answer whose body has failed. Middleware has run, so the headers that still hold stay. */
export const answerInstead = ({ list }: Answer, thrown: unknown, req: InternalReq): Answer => {
  const failed = answerThrown(thrown, req);
  return withList(failed, overlay(withoutMatching(list, ABOUT_THE_CONTENT), failed.list));
};

/** The answer once its stream has begun: until then, the status can still tell of a failure. It never rejects. */
export const begin = (answer: Answer, req: InternalReq): Answer | Promise<Answer> => {
  const { status, list, body, response } = answer;
  if (!isWebStream(body) || (body as Staged)[STAGE] || req[0] === "HEAD" || isBodiless(status)) return answer;
  // A Response that was made of a string is one chunk, whose length can be stated.
  return firstChunk(body, !!response && !has(list, "content-length")).then(
    (begun) => new Answer(status, list, (begun.ended && begun.first) || begun.body, answer.rejection),
    (thrown) => answerInstead(answer, thrown, req),
  );
};

const NOTHING = Object.freeze({});

/** `runRoutes` for an adapter. A malformed path is a 400 even from routes that never look at the path. */
export const runAtTop = (routes: Routes<object>, req: InternalReq): Answer | Promise<Answer> => {
  const answer = runRoutes(routes, req, NOTHING, true);
  if (req[1][TEXT] !== undefined) return answer;
  return andThen(answer, (given) => {
    if (given.status === 400 || given.rejection?.status === 400) return given;
    discard(given);
    return answerThrown(new MalformedPath(), req);
  });
};

/** Releases the source of an answer that will not be sent. */
export const discard = ({ body }: Answer): void => {
  if (isWebStream(body)) (async () => body.cancel())().catch(ignore);
};

export const checkRoutes = (routes: unknown, caller: string): void => {
  if (typeof routes !== "function") {
    throw new TypeError(`${caller}() takes a function of a request. Close a router() with .exhaustive()`);
  }
};

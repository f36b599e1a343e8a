import { MalformedPath, TEXT } from "../../pattern/subject.js";
import { isPromise } from "../fp.js";
import { Rejection, RejectionError } from "./rejection.js";
import { withList, withVary } from "./reply/amend.js";
import { Answer, isBodiless } from "./reply/answer.js";
import { ignore } from "./reply/awaited.js";
import { isWebStream, STAGE, type Staged } from "./reply/byte-stream.js";
import { firstChunk } from "./reply/first-chunk.js";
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
const settle = (reply: unknown, req: InternalReq): Answer | Promise<Answer> => {
  try {
    const later = isPromise(reply) ? (reply as Promise<unknown>) : answerFor(reply, req);
    if (isPromise(later)) return whenSettled(later, req, settle);
    // Here, so that middleware sees the 426 or 403 of an upgrade that is refused.
    return later.upgrade ? later.upgrade.admit(later, req) : negotiated(later, req);
  } catch (thrown) {
    return answerThrown(thrown, req);
  }
};

// One step for both outcomes: each promise in a chain shows in a server's rate.
const whenSettled = <T, More>(
  reply: Promise<unknown>,
  req: InternalReq,
  next: (reply: unknown, req: InternalReq, more: More) => T | Promise<T>,
  more?: More,
): Promise<T> =>
  Promise.resolve(reply).then(
    (settled) => next(settled, req, more as More),
    (thrown) => next(answerThrown(thrown, req), req, more as More),
  );

/** Runs routes to their answer. It never throws or rejects, and makes no promise unless they do. */
export const runRoutes = <Outer>(
  routes: Routes<Outer>,
  req: InternalReq,
  outer: Outer,
): Answer | Promise<Answer> => {
  try {
    return settle(routes(req, outer), req);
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
  if (!isWebStream(body) || req[0] === "HEAD" || isBodiless(status)) return answer;
  const staged: Staged = body;
  if (staged[STAGE] === "begun" || staged[STAGE] === "native") return answer;
  // Events may be long in coming, and their client wants to know that it is connected.
  if (answer.header("content-type")?.startsWith("text/event-stream")) staged[STAGE] = undefined;
  // A Response that was made of a string is one chunk, whose length can be stated.
  return firstChunk(body, !!response && !has(list, "content-length")).then(
    (begun) => new Answer(status, list, (begun.ended && begun.first) || begun.body, answer.rejection),
    (thrown) => answerInstead(answer, thrown, req),
  );
};

/** Sends an answer, or makes of it what the platform sends. It must not throw. */
type Send<T> = (answer: Answer, req: InternalReq) => T;

/** A malformed path is a 400 even from routes that never look at the path. */
const checkPath = (answer: Answer, req: InternalReq): Answer => {
  if (req[1][TEXT] !== undefined || answer.status === 400 || answer.rejection?.status === 400) return answer;
  discard(answer);
  return answerThrown(new MalformedPath(), req);
};

const finish = <T>(reply: unknown, req: InternalReq, send: Send<T>): T | Promise<T> => {
  const settled = settle(reply, req);
  if (isPromise(settled)) return whenSettled(settled, req, finish<T>, send);
  const answer = checkPath(settled, req);
  const begun = typeof answer.body === "string" ? answer : begin(answer, req);
  return isPromise(begun) ? whenSettled(begun, req, finish<T>, send) : send(begun, req);
};

const NOTHING = Object.freeze({});

/** Runs routes for an adapter, and hands their answer to `send` in the step that it arrives in. */
export const runAndSend = <T>(routes: Routes<object>, req: InternalReq, send: Send<T>): T | Promise<T> => {
  let reply: unknown;
  try {
    reply = routes(req, NOTHING);
    if (isPromise(reply)) return whenSettled(reply, req, finish<T>, send);
  } catch (thrown) {
    reply = answerThrown(thrown, req);
  }
  return finish(reply, req, send);
};

const same = (answer: Answer): Answer => answer;

/** `runRoutes` for an adapter: the answer is ready to be sent. */
export const runAtTop = (routes: Routes<object>, req: InternalReq): Answer | Promise<Answer> =>
  runAndSend(routes, req, same);

/** Releases the source of an answer that will not be sent. */
export const discard = ({ body }: Answer): void => {
  if (isWebStream(body)) (async () => body.cancel())().catch(ignore);
};

export const checkRoutes = (routes: unknown, caller: string): void => {
  if (typeof routes !== "function") {
    throw new TypeError(`${caller}() takes a function of a request. Close a router() with .exhaustive()`);
  }
};

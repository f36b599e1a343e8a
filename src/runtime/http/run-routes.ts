import { MalformedPath, TEXT } from "../../pattern/subject.js";
import { andThen, isPromise } from "../fp.js";
import { Rejection, RejectionError } from "./rejection.js";
import { Answer } from "./reply/answer.js";
import { problem } from "./reply/problem.js";
import { type Reply, type Routes, toAnswer } from "./reply/reply.js";
import type { InternalReq } from "./request/internal-req.js";

/** Hands an error to `onError`, whose own failure must not take the server down. */
export const report = (error: unknown, req: InternalReq): void => {
  (async () => req.exchange.config.onError(error, req))().catch((failure) => console.error(error, failure));
};

/** The answer to something thrown: the rejection that it carries, or else a bare 500. */
export const answerThrown = (thrown: unknown, req: InternalReq): Answer => {
  const carried = thrown instanceof RejectionError ? thrown.rejection : thrown;
  try {
    if (carried instanceof Rejection) return problem(carried);
  } catch (error) {
    return answerThrown(error, req);
  }
  if (thrown instanceof MalformedPath) return problem(new Rejection(400, thrown.message));
  // Work that stops because the client has left is no fault.
  if (!(req.exchange.cache?.signal?.aborted && (thrown as Error | undefined)?.name === "AbortError")) {
    report(thrown, req);
  }
  return problem(new Rejection(500, undefined, { cause: thrown }));
};

/** Runs routes to their answer. It never throws or rejects, and makes no promise unless they do. */
export const runRoutes = <Outer>(
  routes: Routes<Outer>,
  req: InternalReq,
  outer: Outer,
): Answer | Promise<Answer> => {
  try {
    const reply = routes(req, outer);
    const later = reply instanceof Answer || isPromise(reply) ? reply : toAnswer(reply);
    // Here, so that middleware sees the 426 or 403 of an upgrade that is refused.
    if (later instanceof Answer) return later.upgrade ? later.upgrade.admit(later, req) : later;
    // One step for both outcomes: each promise in a chain shows in a server's rate.
    return Promise.resolve(later).then(
      (settled) => runRoutes(() => settled as Reply, req, outer),
      (thrown) => answerThrown(thrown, req),
    );
  } catch (thrown) {
    return answerThrown(thrown, req);
  }
};

const NOTHING = Object.freeze({});

/** `runRoutes` for an adapter. A malformed path is a 400 even from routes that never look at the path. */
export const runAtTop = (routes: Routes<object>, req: InternalReq): Answer | Promise<Answer> => {
  const answer = runRoutes(routes, req, NOTHING);
  if (req[1][TEXT] !== undefined) return answer;
  return andThen(answer, (given) => {
    if (given.status === 400 || given.rejection?.status === 400) return given;
    discard(given);
    return answerThrown(new MalformedPath(), req);
  });
};

/** Releases the source of an answer that will not be sent. */
export const discard = ({ body }: Answer): void => {
  if (body !== null && typeof body === "object" && !(body instanceof Uint8Array))
    body.cancel().catch(() => {});
};

export const checkRoutes = (routes: unknown, caller: string): void => {
  if (typeof routes !== "function") {
    throw new TypeError(`${caller}() takes a function of a request. Close a router() with .exhaustive()`);
  }
};

import type { Answer } from "../../http/answer.js";
import { andThen, type Routes } from "../../http/reply.js";
import { Incoming } from "../../http/req.js";
import { discard, respondAtTop } from "../../http/respond.js";
import { missOf } from "../../match/merge.js";
import { send } from "../node/send.js";
import type { HostedSource } from "./source.js";

/** Whether no case was meant for the request. A guard's 400 or 401 shows that one was. */
const passesOn = (answer: Answer): boolean => {
  const miss = missOf(answer);
  return miss !== undefined && (miss.refused === undefined || miss.status === 404);
};

/** Answers a request to `path` inside a host server, after `claim`, or else hands it back through `next`. */
export const answerOrPass = (
  routes: Routes<object>,
  source: HostedSource,
  path: string | undefined,
  next: () => void,
  claim?: () => void,
): void => {
  const req = new Incoming(source.message.method ?? "GET", path, source);
  void andThen(respondAtTop(routes, req), (answer) => {
    if (passesOn(answer) && source.giveBack()) {
      discard(answer);
      next();
    } else {
      claim?.();
      send(answer, req);
    }
  });
};

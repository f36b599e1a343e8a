import { andThen } from "../../fp.js";
import type { Answer } from "../../http/reply/answer.js";
import type { Routes } from "../../http/reply/reply.js";
import { InternalReq } from "../../http/request/internal-req.js";
import { discard, runAtTop } from "../../http/run-routes.js";
import { missOf } from "../../match/merge.js";
import { checkHead } from "../node/check-head.js";
import { send } from "../node/send.js";
import type { HostExchange } from "./exchange.js";

/** Whether no case was meant for the request. A guard's 400 or 401 shows that one was. */
const passesOn = (answer: Answer): boolean => {
  const miss = missOf(answer);
  return miss !== undefined && (miss.refused === undefined || miss.status === 404);
};

/** Answers a request to `path` inside a host server, after `claim`, or else hands it back through `next`. */
export const answerOrPass = (
  routes: Routes<object>,
  exchange: HostExchange,
  path: string | undefined,
  next: () => void,
  claim?: () => void,
): void => {
  // It asks about the server as a whole, which is the host.
  if (exchange.sent === "*") return void next();
  exchange.mounted = true;
  const req = new InternalReq(exchange.message.method ?? "GET", path, exchange);
  void andThen(checkHead(exchange.message, exchange.sent) ?? runAtTop(routes, req), (answer) => {
    if (passesOn(answer) && exchange.giveBack()) {
      discard(answer);
      next();
    } else {
      claim?.();
      send(answer, req);
    }
  });
};

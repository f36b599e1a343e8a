import { andThen } from "../fp.js";
import type { Rejection } from "../http/rejection.js";
import { Answer } from "../http/reply/answer.js";
import { overlay, without } from "../http/reply/header-list.js";
import { type Reply, toAnswer } from "../http/reply/reply.js";
import type { Req } from "../http/request/req.js";
import { around, type Middleware, nextBegun } from "./middleware.js";

type Page = Reply | undefined;

const ABOUT_THE_BODY = ["content-type", "content-length", "content-encoding"];

/**
 * A team's own error pages. `page` gets every rejection, and a 500 for what was thrown (see `cause`), and
 * returns a reply, or `undefined` to leave it. A page with status 200 takes the rejection's status. Headers
 * such as `Allow` and `WWW-Authenticate` are kept.
 * @example recover((rejection) => (rejection.status === 404 ? html`<h1>Not here</h1>` : undefined))
 */
export const recover = (page: (rejection: Rejection, req: Req) => Page | Promise<Page>): Middleware => {
  const replace = (answer: Answer, req: Req): Answer | Promise<Answer> => {
    const rejection = answer.rejection;
    if (!rejection || rejection.status < 400) return answer;
    const dress = (given: Answer): Answer => {
      const kept = ABOUT_THE_BODY.reduce(without, answer.list);
      const status = given.status === 200 ? rejection.status : given.status;
      // Still a miss to `merge` and to a host server, unless it has been turned into another rejection.
      return new Answer(status, overlay(kept, given.list), given.body, given.rejection ?? rejection);
    };
    return andThen(page(rejection, req) as Page, (reply) =>
      reply === undefined ? answer : andThen(toAnswer(reply), dress),
    );
  };
  return around((req, next) => andThen(nextBegun(req, next), (answer) => replace(answer, req)));
};

import { Answer, type Upgrade } from "../http/reply/answer.js";
import { problem } from "../http/reply/problem.js";

import type { InternalReq } from "../http/request/internal-req.js";
import { answerThrown } from "../http/run-routes.js";

import { upgradeOnFetch } from "./fetch.js";
import { protocolFor, refusalOf } from "./handshake.js";
import { type Handover, upgradeOnNode } from "./node.js";
import { checkOptions, type WebSocketOptions } from "./options.js";

const protocolOf = (answer: Answer): string => answer.header("sec-websocket-protocol") ?? "";

/** @internal The adapters reach all of this through the answer, so a program without a socket bundles none of it. */
export class WebSocketUpgrade implements Upgrade {
  readonly #options: WebSocketOptions;
  readonly #admitted: boolean;

  constructor(options: WebSocketOptions, admitted: boolean) {
    this.#options = options;
    this.#admitted = admitted;
  }

  admit(answer: Answer, req: InternalReq): Answer {
    if (this.#admitted) return answer;
    const refusal = refusalOf(req, this.#options);
    if (refusal) return problem(refusal);
    const protocol = protocolFor(req, this.#options);
    const { list } = protocol ? answer.with({ headers: { "sec-websocket-protocol": protocol } }) : answer;
    return new Answer(101, list, null, undefined, new WebSocketUpgrade(this.#options, true));
  }

  takeOver(answer: Answer, req: InternalReq, handover: Handover): Promise<void> {
    return upgradeOnNode(handover, answer.list, protocolOf(answer), this.#options, req);
  }

  respond(answer: Answer, req: InternalReq): Response {
    try {
      // Bun wants no response to a request that it has upgraded.
      return upgradeOnFetch(answer.list, protocolOf(answer), this.#options, req) as Response;
    } catch (error) {
      const { status, headers, body } = answerThrown(error, req);
      return new Response(body as string, { status, headers });
    }
  }
}

/**
 * A reply that opens a WebSocket, once patterns, guards and middleware have let the request through. A request
 * that is no upgrade gets 426, and one from a page on another origin 403.
 * @example websocket({ message: (socket, data) => socket.send(data) })
 */
export const websocket = (options: WebSocketOptions): Answer => {
  checkOptions(options);
  return new Answer(101, [], null, undefined, new WebSocketUpgrade(options, false));
};

import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";

/** The one copy of this text that the engine keeps for property names. */
const interned = (text: string): string => Object.keys({ __proto__: null, [text]: true })[0] as string;

/** Those that only the handshake had a use for. */
const SPENT = /^sec-websocket-(?:key|version|extensions)$/;

/** As much of an upgraded request as `Req` reads. Node's own object is half the size of an idle socket. */
export class UpgradedMessage {
  readonly headers: IncomingHttpHeaders = {};
  readonly socket: IncomingMessage["socket"];

  constructor({ headers, socket }: IncomingMessage) {
    this.socket = socket;
    for (const [name, value] of Object.entries(headers)) {
      // Most values are the same for many clients, and can be shared.
      if (!SPENT.test(name)) this.headers[name] = typeof value === "string" ? interned(value) : value;
    }
  }

  get readableEnded(): boolean {
    return true;
  }
}

/** Stands for the response to an upgraded request: one that has no socket and is never finished. */
export const UPGRADED_RESPONSE = { socket: null, once: () => {} } as unknown as ServerResponse;

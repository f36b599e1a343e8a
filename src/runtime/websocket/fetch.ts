import type { HeaderList } from "../http/reply/header-list.js";
import type { FetchExchange } from "../http/request/fetch-exchange.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { type BunServer, upgradeOnBun } from "./bun.js";
import { addedHeaders } from "./handshake.js";
import type { WebSocketOptions } from "./options.js";
import { type Opening, Session } from "./session.js";
import { type Deno, upgradeOnDeno, upgradeOnWorkerd, type WebSocketPair } from "./standard.js";

/** Upgrades through the API of the runtime that this is. Bun wants no response to a request that it has upgraded. */
export const upgradeOnFetch = (
  list: HeaderList,
  protocol: string,
  options: WebSocketOptions,
  req: InternalReq,
): Response | undefined => {
  const exchange = req.exchange as FetchExchange;
  const request = exchange.request as Request;
  const controller = new AbortController();
  const { signal } = controller;
  // The runtime forgets a request that it has upgraded, and the callbacks may still read this one.
  const kept = {
    method: request.method,
    url: request.url,
    headers: new Headers(request.headers),
    signal,
    body: null,
  };
  Object.assign(exchange, { request: kept });
  Object.assign(req.cache, { headers: undefined, signal });
  const opening: Opening = {
    request,
    headers: new Headers(addedHeaders(list)),
    protocol,
    options,
    start: (transport) => new Session(transport, options, req, protocol, controller),
  };
  const { Deno, WebSocketPair } = globalThis as { Deno?: Deno; WebSocketPair?: WebSocketPair };
  if (WebSocketPair) return upgradeOnWorkerd(WebSocketPair, opening);
  if (Deno) return upgradeOnDeno(Deno, opening);
  const server = exchange.extras[0] as Partial<BunServer> | undefined;
  if (server?.upgrade) return void upgradeOnBun(server as BunServer, opening);
  throw new TypeError(
    "toFetch cannot open a WebSocket here. On Node, use serve; on Bun, pass it the server with the request",
  );
};

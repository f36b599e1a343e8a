import { TOKEN } from "../../pattern/method.js";
import { Rejection } from "../http/rejection.js";
import type { HeaderList } from "../http/reply/header-list.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { originTest } from "../middleware/origins.js";
import type { WebSocketOptions } from "./options.js";

const itemsOf = (list: string | undefined): string[] => list?.split(",").map((item) => item.trim()) ?? [];

const upgradeRequired = (detail: string): Rejection =>
  new Rejection(426, detail, {
    headers: { upgrade: "websocket", connection: "upgrade", "sec-websocket-version": "13" },
  });

/** What is wrong with an opening handshake, by RFC 6455, 4.2.1. */
const faultOf = (req: InternalReq): Rejection | undefined => {
  if (req.method !== "GET" || req.header("upgrade")?.toLowerCase() !== "websocket") {
    return upgradeRequired("This resource is a WebSocket");
  }
  const key = req.header("sec-websocket-key");
  // One Worker opens a socket to another with that header alone.
  if (key === undefined && "WebSocketPair" in globalThis) return undefined;
  if (!itemsOf(req.header("connection")?.toLowerCase()).includes("upgrade")) {
    return upgradeRequired("The Connection header must name the upgrade. A proxy may have dropped it");
  }
  if (req.header("sec-websocket-version") !== "13")
    return upgradeRequired("The WebSocket version must be 13");
  if (!/^[A-Za-z0-9+/]{22}==$/.test(key ?? "")) {
    return new Rejection(400, "The Sec-WebSocket-Key header must be 16 bytes in base64");
  }
  if (Number(req.header("content-length")) > 0 || req.header("transfer-encoding")) {
    return new Rejection(400, "A WebSocket handshake has no body");
  }
  const offered = itemsOf(req.header("sec-websocket-protocol"));
  if (offered.every((name) => TOKEN.test(name)) && new Set(offered).size === offered.length) return undefined;
  return new Rejection(400, "The Sec-WebSocket-Protocol header must list different names");
};

const isOwnOrigin = (origin: string, req: InternalReq): boolean => {
  // Not `req.url`, which would then be kept for as long as the socket.
  const { protocol, host } = req.scope.proxied?.url() ?? req.exchange.url();
  // Behind a proxy that ends TLS, the page is on https and the request is not.
  const secure = `https://${host.replace(/:443$/, "")}`;
  return origin === secure || (/^(?:http|ws):$/.test(protocol) && origin === `http://${host}`);
};

const isAllowed = (origin: string, req: InternalReq, origins: WebSocketOptions["origins"] = []): boolean =>
  [origins].flat().includes("*") ||
  isOwnOrigin(origin, req) ||
  originTest(origins, "websocket()")(origin, req);

/** Why this request may not open a socket, if it may not. */
export const refusalOf = (req: InternalReq, { origins }: WebSocketOptions): Rejection | undefined => {
  const fault = faultOf(req);
  const origin = req.header("origin");
  // Browsers send cookies with an upgrade from any page, and always name the page's origin.
  if (fault || origin === undefined || isAllowed(origin, req, origins)) return fault;
  return new Rejection(403, "A page on another origin may not open this WebSocket");
};

/** The server's best subprotocol among those that the client offers. */
export const protocolFor = (req: InternalReq, { protocols }: WebSocketOptions): string | undefined => {
  const offered = itemsOf(req.header("sec-websocket-protocol"));
  return protocols?.find((name) => offered.includes(name));
};

/** Those that the runtime writes itself, and those that would announce a body. */
const NOT_OURS =
  /^(?:connection|keep-alive|upgrade|sec-websocket-(?:accept|extensions|protocol)|content-length|transfer-encoding)$/;

/** The headers that guards and middleware have added to a 101, as pairs. */
export const addedHeaders = (list: HeaderList): [string, string][] =>
  list.flatMap((name, at) =>
    at % 2 === 1 || NOT_OURS.test(name) ? [] : [[name, list[at + 1]] as [string, string]],
  );

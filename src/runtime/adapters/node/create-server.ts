import type { Server } from "node:http";
import type { TlsOptions } from "node:tls";
import { builtIn } from "./built-in.js";
import type { NodeConfig } from "./exchange.js";
import { watchSessions } from "./sessions.js";
import { nodeTimeouts, type Timeouts } from "./timeouts.js";

/** Node's default is no limit. RFC 9113, 6.5.2 advises at least 100. */
const STREAMS = 256;

/** A server for the protocols asked for, with its time-outs set, and as yet no listener. */
export const createServer = (
  { tls, http2 }: { readonly tls?: TlsOptions; readonly http2?: boolean },
  timeouts: Timeouts,
  config: NodeConfig,
): Server => {
  const options = { ...nodeTimeouts(timeouts), ...tls };
  if (!tls) return builtIn("node:http").createServer(options);
  if (!http2) return builtIn("node:https").createServer(options);
  const server = builtIn("node:http2").createSecureServer({
    allowHTTP1: true,
    settings: { maxConcurrentStreams: STREAMS },
    ...options,
  });
  config.endless.add(watchSessions(server, timeouts));
  // For its HTTP/1 clients, this server reads as fields what the others take as options.
  const { closeIdleConnections } = builtIn("node:http").Server.prototype;
  const http1 = { ...nodeTimeouts(timeouts), requireHostHeader: true, closeIdleConnections };
  return Object.assign(server, http1) as unknown as Server;
};

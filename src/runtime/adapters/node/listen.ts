import type { AddressInfo, ListenOptions, Server } from "node:net";
import { builtIn } from "./built-in.js";

const authority = (hostname: string, port: number): string =>
  `${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}`;

type Reasons = Readonly<Record<string, string>>;

const PORT_REASONS: Reasons = {
  EADDRINUSE: "the port is already in use. Stop what is using it, or choose another port",
  EACCES: "this user may not use the port. Choose one above 1023",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "the host name is unknown",
};

const PATH_REASONS: Reasons = {
  EADDRINUSE: "another server is listening there, or the file is not a socket",
  // libuv reports a missing folder under this code too.
  EACCES: "its folder does not exist, or this user may not write to it",
};

/** A failure says in plain words what to do. */
const listen = (server: Server, options: ListenOptions, place: string, reasons: Reasons): Promise<void> =>
  new Promise((resolve, reject) => {
    const failed = ({ code = "", message }: NodeJS.ErrnoException): void => {
      reject(Object.assign(new Error(`Cannot listen on ${place}: ${reasons[code] ?? message}`), { code }));
    };
    server.once("error", failed).listen(options, () => {
      server.off("error", failed);
      resolve();
    });
  });

/** Starts listening, and resolves to the host and port. */
export const listenOnPort = async (server: Server, host: string, port: number): Promise<string> => {
  await listen(server, { host, port }, authority(host, port), PORT_REASONS);
  return authority(host, (server.address() as AddressInfo).port);
};

/** Whether this is the socket file of a server that was killed, and so could not remove it. */
const isAbandoned = async (path: string): Promise<boolean> => {
  const stats = await builtIn("node:fs/promises")
    .lstat(path)
    .catch(() => undefined);
  if (!stats?.isSocket()) return false;
  return new Promise((resolve) => {
    const probe = builtIn("node:net").connect({ path }, () => resolve(!probe.destroy()));
    probe.on("error", ({ code }: NodeJS.ErrnoException) => resolve(code === "ECONNREFUSED"));
  });
};

/** Starts listening on a Unix socket. */
export const listenOnPath = async (server: Server, path: string): Promise<void> => {
  const longest = process.platform === "linux" ? 107 : process.platform === "win32" ? 256 : 103;
  // Node would cut it short, and listen there.
  if (Buffer.byteLength(path) > longest) {
    throw new RangeError(`Cannot listen on ${path}: the path of a socket has at most ${longest} bytes`);
  }
  if (await isAbandoned(path)) await builtIn("node:fs/promises").rm(path, { force: true });
  await listen(server, { path }, path, PATH_REASONS);
};

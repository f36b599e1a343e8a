import type { AddressInfo, Server } from "node:net";

const authority = (hostname: string, port: number): string =>
  `${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}`;

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is already in use. Stop what is using it, or choose another port",
  EACCES: "this user may not use the port. Choose one above 1023",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "the host name is unknown",
};

/** Starts listening, and resolves to the host and port. A failure says in plain words what to do. */
export const listen = (server: Server, hostname: string, port: number): Promise<string> =>
  new Promise((resolve, reject) => {
    const failed = ({ code = "", message }: NodeJS.ErrnoException): void => {
      const error = new Error(`Cannot listen on ${authority(hostname, port)}: ${REASONS[code] ?? message}`);
      reject(Object.assign(error, { code }));
    };
    server.once("error", failed).listen(port, hostname, () => {
      server.off("error", failed);
      resolve(authority(hostname, (server.address() as AddressInfo).port));
    });
  });

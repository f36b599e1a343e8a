import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { eventually, head } from "./wire.ts";

/** The headers of a valid handshake. */
export const HANDSHAKE = {
  connection: "Upgrade",
  upgrade: "websocket",
  "sec-websocket-version": "13",
  "sec-websocket-key": Buffer.alloc(16, 7).toString("base64"),
};

/** A handshake as text, for a bare connection. */
export const handshake = (target, ...more) =>
  head("GET", target, ...Object.entries(HANDSHAKE).map((pair) => pair.join(": ")), ...more);

/** A short frame as a client sends it, with a mask that changes nothing. */
export const frame = (text, first = 0x81) =>
  Buffer.concat([Buffer.from([first, 0x80 | text.length, 0, 0, 0, 0]), Buffer.from(text, "latin1")]);

/** Opens a socket that lasts until the test ends. It rejects with the `status` of a refusal. */
export const open = (url, options = {}) =>
  new Promise((resolve, reject) => {
    const { protocols, ...rest } = options;
    const socket = new WebSocket(url.replace(/^http/, "ws"), protocols, rest);
    onTestFinished(() => socket.terminate());
    const messages = [];
    const client = {
      socket,
      messages,
      closed: new Promise((closed) => socket.on("close", (code, reason) => closed([code, `${reason}`]))),
      next: async () => {
        await eventually(() => {
          if (messages.length === 0) throw new Error("No message has come");
        });
        return messages.shift();
      },
    };
    socket.on("message", (data, binary) => messages.push(binary ? [...data] : `${data}`));
    socket.on("upgrade", ({ headers }) => Object.assign(client, { headers }));
    socket.on("unexpected-response", (_request, { statusCode, headers }) =>
      reject({ status: statusCode, headers }),
    );
    socket.on("error", reject).on("open", () => resolve(client));
  });

// The kinds of WebSocket client. Each resolves to whether the server did what it should.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "../../../node_modules/ws/wrapper.mjs";

/** An open socket, and a promise of the code that it closes with. */
export const socketTo = async (url, options) => {
  const socket = new WebSocket(`${url.replace("http", "ws")}/socket`, options);
  const closed = new Promise((resolve) => socket.on("error", () => {}).on("close", resolve));
  await once(socket, "open");
  return { socket, closed };
};

const closesWith = (code, act, options) => async (url) => {
  const { socket, closed } = await socketTo(url, options);
  await act(socket);
  return (await closed) === code;
};

export const goodSocket = async (url, id) => {
  const { socket, closed } = await socketTo(url);
  let right = true;
  for (let count = 0; count < 10; count++) {
    const sent = Buffer.from(`${id} ${"é".repeat(id % 5000)}`);
    socket.send(sent, { binary: count % 2 === 0 });
    const [data, binary] = await once(socket, "message");
    right &&= sent.equals(data) && binary === (count % 2 === 0);
  }
  socket.close(1000);
  return right && (await closed) === 1000;
};

export const badSockets = {
  "oversized message": closesWith(1009, (socket) => socket.send(Buffer.alloc(300_000))),
  "throwing callback": closesWith(1011, (socket) => socket.send("throw")),
  // What counts is that the server's side is closed too, which is read after the run.
  "socket that vanishes": closesWith(1006, (socket) => socket.terminate()),
  "socket from another origin": (url) =>
    socketTo(url, { origin: "https://other.example" }).then(
      () => false,
      ({ message }) => message.endsWith("403"),
    ),
};

export const stalledSockets = {
  "socket without pongs": closesWith(1006, () => {}, { autoPong: false }),
  "socket that reads slowly": closesWith(1008, async (socket) => {
    socket.send("flood");
    socket.pause();
    await sleep(1000);
    socket.resume();
  }),
};

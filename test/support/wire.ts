import { once } from "node:events";
import { connect } from "node:net";
import { onTestFinished, vi } from "vitest";

/** Waits until `check` stops throwing, with room for a busy machine. */
export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

/** A promise with its `open` function. */
export const gate = () => {
  let open = (_value) => {};
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
};

/** A bare connection, for clients that stall, leave or break the rules. `text` is all that has arrived. */
export const dial = async (url, first = "") => {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").setEncoding("latin1");
  onTestFinished(() => void socket.destroy());
  const wire = {
    socket,
    text: "",
    closed: new Promise((resolve) => socket.on("close", () => resolve(wire.text))),
    until: (part) =>
      eventually(() => {
        if (!wire.text.includes(part))
          throw new Error(`No ${part} in ${JSON.stringify(wire.text.slice(0, 500))}`);
      }),
  };
  socket.on("error", () => {});
  socket.on("data", (chunk) => {
    wire.text += chunk;
  });
  await once(socket, "connect");
  socket.write(first);
  return wire;
};

/** The head of a request, as text. */
export const head = (method, target, ...headers) =>
  [`${method} ${target} HTTP/1.1`, "Host: localhost", ...headers, "", ""].join("\r\n");

/** Waits until `count()` has started and then stopped growing, and gives it. */
export const settled = async (count) => {
  for (let last = 0; ; last = count()) {
    const before = count();
    await new Promise((resolve) => setTimeout(resolve, 150));
    if (last > 0 && count() === before) return before;
  }
};

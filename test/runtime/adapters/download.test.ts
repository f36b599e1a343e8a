import { createReadStream } from "node:fs";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { stream } from "routecase";
import { expect, test, vi } from "vitest";
import { listen, sendTo } from "../../support/adapters.ts";
import { dial, eventually, gate, head, settled } from "../../support/wire.ts";

const CHUNK = new Uint8Array(2 ** 16);

test("a client that pauses stops the source, and gets the rest when it goes on", async () => {
  let made = 0;
  async function* chunks() {
    for (; made < 1000; made++) yield CHUNK;
  }
  const { url } = await listen(chunks);
  const response = await fetch(url);
  expect(await settled(() => made)).toBeLessThan(500);
  expect((await response.arrayBuffer()).byteLength).toBe(1000 * CHUNK.length);
});

test("the head and each chunk are sent as they come", async () => {
  const source = new PassThrough();
  const wire = await dial((await listen(() => source)).url, head("GET", "/"));
  await wire.until("200 OK");
  source.write("first");
  await wire.until("first");
  source.end();
  await wire.until("0\r\n\r\n");
});

test("a source that fails cuts the connection, and goes to onError once", async () => {
  async function* chunks() {
    yield "part";
    throw new Error("disk");
  }
  const onError = vi.fn();
  await expect(sendTo((await listen(chunks, { onError })).url, "GET", "/")).rejects.toThrow(
    /aborted|hang up/,
  );
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(["disk"]);
});

test("a Node stream that fails before it is read does not end the process", async () => {
  const onError = vi.fn();
  const routes = async () => {
    const source = createReadStream(new URL("no-such-file", import.meta.url));
    const answer = stream(source);
    await new Promise((resolve) => source.on("close", resolve));
    return answer;
  };
  expect((await sendTo((await listen(routes, { onError })).url, "GET", "/")).status).toBe(500);
  expect(onError.mock.calls[0][0].code).toBe("ENOENT");
});

test.each(["3", "9"])("a stream of 5 bytes that claims %s is cut", async (length) => {
  const onError = vi.fn();
  const routes = () => new Response("12345", { headers: { "content-length": length } });
  await expect(sendTo((await listen(routes, { onError })).url, "GET", "/")).rejects.toThrow();
  expect(onError.mock.calls[0][0].code).toBe("ERR_HTTP_CONTENT_LENGTH_MISMATCH");
});

test("when the client leaves, req.signal aborts and the source is cancelled, with no error", async () => {
  const [cancel, onError, signals] = [vi.fn(), vi.fn(), []];
  const routes = (req) => signals.push(req.signal) && new ReadableStream({ cancel });
  const wire = await dial((await listen(routes, { onError })).url, head("GET", "/"));
  await wire.until("200 OK");
  expect([signals[0].aborted, cancel.mock.calls.length]).toEqual([false, 0]);
  wire.socket.destroy();
  await eventually(() => expect([signals[0].aborted, cancel.mock.calls.length]).toEqual([true, 1]));
  expect(onError).not.toHaveBeenCalled();
});

test("so it is for requests that wait behind another on the connection", async () => {
  const [cancel, signals] = [vi.fn(), []];
  const routes = (req) => signals.push(req.signal) && new ReadableStream({ cancel });
  const wire = await dial((await listen(routes)).url, head("GET", "/").repeat(15));
  await eventually(() => expect(signals).toHaveLength(15));
  wire.socket.destroy();
  await eventually(() => expect(cancel).toHaveBeenCalledTimes(15));
  expect(signals.filter(({ aborted }) => aborted)).toHaveLength(15);
});

test("a stream that is returned after the client has left is cancelled", async () => {
  const [cancel, entered] = [vi.fn(), gate()];
  const routes = async (req) => {
    await new Promise((resolve) => entered.open(req.signal.addEventListener("abort", resolve)));
    return new ReadableStream({ cancel });
  };
  const wire = await dial((await listen(routes)).url, head("GET", "/"));
  await entered.opened;
  wire.socket.destroy();
  await eventually(() => expect(cancel).toHaveBeenCalledOnce());
});

test("req.signal does not abort when the body has been read, nor when the reply is complete", async () => {
  const signals = [];
  const routes = async (req) => {
    signals.push(req.signal);
    await req.text();
    return sleep(20, "done", { signal: req.signal });
  };
  const server = await listen(routes);
  expect((await sendTo(server.url, "POST", "/", { body: "x" })).text).toBe("done");
  await server.close();
  expect(signals[0].aborted).toBe(false);
});

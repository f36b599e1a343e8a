import { createHash, randomBytes } from "node:crypto";
import { expect, test, vi } from "vitest";
import { listen, sendTo } from "../../support/adapters.ts";
import { dial, gate, head, settled } from "../../support/wire.ts";

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

test("an upload can be streamed straight back", async () => {
  const body = randomBytes(3_000_000);
  const { url } = await listen((req) => req.stream());
  expect(digest((await sendTo(url, "PUT", "/", { body })).bytes)).toBe(digest(body));
});

test("a handler that reads slowly holds the client back", async () => {
  const [size, go] = [2 ** 26, gate()];
  const { url } = await listen(async (req) => {
    let total = 0;
    for await (const chunk of req.stream()) total += await go.opened.then(() => chunk.length);
    return `got ${total}`;
  });
  const wire = await dial(url, head("PUT", "/", `Content-Length: ${size}`));
  let sent = 0;
  const more = () => {
    sent += 2 ** 16;
    wire.socket.write(Buffer.alloc(2 ** 16), () => sent < size && more());
  };
  more();
  expect(await settled(() => sent)).toBeLessThan(size / 2);
  go.open();
  await wire.until(`got ${size}`);
});

test("a body that is cut off fails its reader, and is no fault of the server", async () => {
  const [onError, entered, failed] = [vi.fn(), gate(), gate()];
  const routes = (req) => {
    const reading = req.text();
    reading.then(failed.open, failed.open);
    entered.open();
    return reading;
  };
  const wire = await dial(
    (await listen(routes, { onError })).url,
    `${head("PUT", "/", "Content-Length: 9")}abc`,
  );
  await entered.opened;
  wire.socket.end();
  expect((await failed.opened).message).toContain("cut off");
  expect(onError).not.toHaveBeenCalled();
});

test("after a 413 for a body that was read in part, the connection serves the next request", async () => {
  const { url } = await listen((req) => (req.method === "GET" ? "next" : req.text({ limit: 10 })));
  const body = `30000\r\n${"x".repeat(0x30000)}\r\n0\r\n\r\n`;
  const wire = await dial(url, head("PUT", "/", "Transfer-Encoding: chunked") + body + head("GET", "/"));
  await wire.until("next");
  expect(wire.text).toMatch(/^HTTP\/1.1 413/);
});

test("a client that closes after one request can finish sending before it reads its refusal", async () => {
  const size = 2 ** 24;
  const wire = await dial((await listen(() => 401)).url);
  wire.socket.pause().write(head("PUT", "/", `Content-Length: ${size}`, "Connection: close"));
  expect(await new Promise((resolve) => wire.socket.write(Buffer.alloc(size), resolve))).toBeFalsy();
  wire.socket.resume();
  expect(await wire.closed).toMatch(/^HTTP\/1.1 401/);
});

test("a client that stalls after its 413 is dropped", async () => {
  const { url } = await listen((req) => req.text());
  const wire = await dial(url, `${head("PUT", "/", "Content-Length: 9999999")}abc`);
  expect(await wire.closed).toMatch(/^HTTP\/1.1 413/);
});

test("reading the body after the reply fails, in place of giving an empty body", async () => {
  const seen = [];
  const { url } = await listen((req) => seen.push(req) && 202);
  await sendTo(url, "PUT", "/", { body: "lost" });
  await expect(seen[0].text()).rejects.toThrow("once the reply has been sent");
});

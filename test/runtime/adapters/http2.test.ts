import { once } from "node:events";
import { connect, createServer } from "node:http2";
import { toNodeListener } from "routecase/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { eventually } from "../../support/wire.ts";

const sessionOf = async (routes) => {
  const server = createServer(toNodeListener(routes)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const session = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  return session;
};
const textOf = async (stream) => (await stream.toArray()).join("");

test("the URL, the headers and a body without a length are read", async () => {
  const session = await sessionOf(async (req) => `${req.url} ${[...req.headers.keys()]} ${await req.text()}`);
  const stream = session.request({ ":method": "PUT", ":authority": "localhost:1", ":path": "/a", b: "1" });
  expect(await textOf(stream.end("hi"))).toBe("http://localhost:1/a b hi");
});

test("a body that is reset does not pass for the whole", async () => {
  const [entered, read, failed] = [vi.fn(), vi.fn(), vi.fn()];
  const session = await sessionOf(
    (req) =>
      entered() ??
      req
        .text()
        .then(read, failed)
        .then(() => 204),
  );
  const stream = session.request({ ":method": "PUT" }).on("error", () => {});
  stream.write("part");
  await eventually(() => expect(entered).toHaveBeenCalled());
  stream.destroy(new Error("reset"));
  await eventually(() => expect(read.mock.calls.length + failed.mock.calls.length).toBe(1));
  expect(read).not.toHaveBeenCalled();
});

test("a request that is cancelled aborts req.signal and cancels the source", async () => {
  const [cancel, signals] = [vi.fn(), []];
  const stream = (
    await sessionOf((req) => signals.push(req.signal) && new ReadableStream({ cancel }))
  ).request();
  await once(stream, "response");
  stream.close(8);
  await eventually(() => expect([signals[0].aborted, cancel.mock.calls.length]).toEqual([true, 1]));
});

test("a source that fails does not pass for the whole", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const session = await sessionOf(
    () => new ReadableStream({ pull: (source) => source.error(new Error("disk")) }),
  );
  await expect(textOf(session.request())).rejects.toThrow("NGHTTP2_INTERNAL_ERROR");
});

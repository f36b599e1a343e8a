import { createReadStream } from "node:fs";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { attachment, compress, cors, logger, pipe, recover, reject, sse, stream, toFetch } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../../support/adapters.ts";

async function* failing(thrown, ...before) {
  yield* before;
  await sleep(5);
  throw thrown;
}

describe.each(adapters)("%s", (_name, client) => {
  test("a stream of a missing file is a 500, and goes to onError once", async () => {
    const onError = vi.fn();
    const send = await client(() => createReadStream(new URL("no-such-file", import.meta.url)), { onError });
    expect((await send("GET", "/")).status).toBe(500);
    expect(onError.mock.calls.map(([error]) => error.code)).toEqual(["ENOENT"]);
  });

  test.each([
    ["a generator", () => failing(reject(404))],
    ["an event stream", () => sse(failing(reject(404)))],
    ["a Response", () => new Response(failing(reject(404)))],
  ])("%s that first throws a rejection is that rejection", async (_kind, routes) => {
    const onError = vi.fn();
    expect((await (await client(routes, { onError }))("GET", "/")).json().status).toBe(404);
    expect(onError).not.toHaveBeenCalled();
  });

  test("that answer keeps what middleware added, and nothing about the content", async () => {
    const headers = { "cache-control": "max-age=600", "content-length": "9", etag: '"1"' };
    const routes = cors({ origins: "*" })(() =>
      attachment(stream(failing(reject(404)), { headers }), "a.csv"),
    );
    const response = await (await client(routes))("GET", "/");
    expect(response.json().status).toBe(404);
    expect(
      ["access-control-allow-origin", "content-disposition", "cache-control", "etag"].map((name) =>
        response.headers.get(name),
      ),
    ).toEqual(["*", null, null, null]);
  });

  test("recover and logger see it", async () => {
    const write = vi.fn();
    const routes = pipe(
      () => failing(reject(404)),
      recover(() => "page"),
      logger({ write }),
    );
    expect(await (await client(routes))("GET", "/")).toMatchObject({ status: 404, text: "page" });
    expect(write.mock.calls[0][1].status).toBe(404);
  });
});

describe("under toFetch", () => {
  const get = (routes, onError) => toFetch(routes, { onError })(new Request("http://localhost/"));

  test("the head of a silent stream is not held back for ever", async () => {
    const source = new PassThrough();
    const response = await get(() => source);
    source.end("late");
    expect(await response.text()).toBe("late");
  });

  test.each([
    ["a generator", () => failing(new Error("disk"), "a"), /disk/],
    ["an event stream", () => sse(failing(new Error("disk"), "a")), /disk/],
    ["a Response", () => new Response(failing(new Error("disk"), Buffer.from("a"))), /disk/],
    ["a stream of data", () => failing(null, "a", { a: 1 }), /must yield/],
    [
      "a stream that is too long",
      () => new Response("12345", { headers: { "content-length": "3" } }),
      /3 bytes/,
    ],
    [
      "a stream that is too short",
      () => new Response("12345", { headers: { "content-length": "9" } }),
      /9 bytes/,
    ],
  ])("%s that fails later fails the body, and goes to onError once", async (_kind, routes, message) => {
    const onError = vi.fn();
    await expect((await get(routes, onError)).text()).rejects.toThrow(message);
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(message)]);
  });

  test("a client that leaves cancels the source, which is no error", async () => {
    const [cancel, onError] = [vi.fn(), vi.fn()];
    const source = new ReadableStream({ start: (controller) => controller.enqueue("a"), cancel });
    const reader = (
      await get(() => stream(source, { headers: { "content-length": "9" } }), onError)
    ).body.getReader();
    await reader.read();
    await Promise.all([reader.read(), sleep(5).then(() => reader.cancel())]);
    expect([cancel.mock.calls.length, onError.mock.calls]).toEqual([1, []]);
  });
});

test("a generator's slow look-up still decides the status, also under compress", async () => {
  async function* slow() {
    yield await sleep(700).then(() => Promise.reject(reject(404)));
  }
  const page = compress()(() => stream(slow(), { headers: { "content-type": "text/html" } }));
  const get = (routes) =>
    toFetch(routes)(new Request("http://localhost/", { headers: { "accept-encoding": "gzip" } }));
  expect((await Promise.all([slow, page].map(get))).map(({ status }) => status)).toEqual([404, 404]);
});

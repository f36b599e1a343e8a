import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sendTo } from "../support/adapters.ts";
import { dial, eventually, head } from "../support/wire.ts";
import { launch, runtimes } from "./launch.ts";

describe.each(runtimes)("on %s", (runtime) => {
  let server = null;
  beforeAll(async () => {
    server = await launch(runtime, "test/platforms/streams");
  });
  afterAll(() => server?.stop());
  const get = (target, headers) => sendTo(server.url, "GET", target, { headers });
  const seen = async () => (await get("/seen")).json();

  test("when the client leaves, req.signal aborts and the source is cancelled", async () => {
    const wire = await dial(server.url, head("GET", "/silent"));
    await wire.until(":\n\n");
    expect(await seen()).toMatchObject({ aborted: 0, cancelled: 0 });
    wire.socket.destroy();
    await eventually(async () => expect(await seen()).toMatchObject({ aborted: 1, cancelled: 1 }));
  });

  test("req.signal does not abort after a whole reply, but on Deno, as the manual says", async () => {
    expect((await get("/whole")).text).toBe("whole");
    expect((await seen()).abortedAfterReply).toBe(runtime === "deno" ? 1 : 0);
  });

  test("a source that fails cuts the connection", async () => {
    await expect(get("/failing")).rejects.toThrow();
  });

  test("a stream is compressed exactly once", async () => {
    const { bytes } = await get("/rows", { "accept-encoding": "gzip" });
    expect(`${gunzipSync(bytes)}`.split("\n")).toHaveLength(201);
  });

  test("a small body that is cut off reaches no handler, and is not logged", async () => {
    const headers = { "content-type": "application/json" };
    const before = server.printed();
    const wire = await dial(
      server.url,
      `${head("POST", "/upload", "Content-Type: application/json", "Content-Length: 9")}[1]`,
    );
    // By the time of this answer, the server is waiting for the rest.
    await seen();
    wire.socket.destroy();
    await seen();
    const whole = await sendTo(server.url, "POST", "/upload", { headers, body: "[2]" });
    expect(whole.json()).toEqual({ body: [2], count: 1 });
    expect(server.printed()).toBe(before);
  });

  test("a thrown error is a bare 500, and is logged", async () => {
    expect((await get("/throws")).json()).toEqual({
      type: "about:blank",
      title: "Internal Server Error",
      status: 500,
    });
    await eventually(() => expect(server.printed()).toContain("SyntaxError"));
  });
});

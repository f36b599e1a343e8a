import { randomBytes } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sendTo } from "../support/adapters.ts";
import { dial, head } from "../support/wire.ts";
import { launch, runtimes } from "./launch.ts";

describe.each(runtimes)("examples/portable on %s", (runtime) => {
  let server = null;
  beforeAll(async () => {
    server = await launch(runtime, "examples/portable");
  });
  afterAll(() => server?.stop());
  const send = (...request) => sendTo(server.url, ...request);

  test.each([
    ["/hello/caf%C3%A9", "café"],
    ["/hello/a%2Fb/", "a/b"],
    ["/x/../hello/c++", "c++"],
  ])("%s is read as on every other runtime", async (target, name) => {
    expect((await send("GET", target)).text).toBe(`Hello, ${name}`);
  });

  test.each([
    ["GET", "/hello/100%", 400],
    ["GET", "/squares?count=many", 400],
    ["GET", "/nowhere", 404],
    ["DELETE", "/echo", 405],
  ])("%s %s is a %i problem, with a request id", async (method, target, status) => {
    const response = await send(method, target);
    expect([response.status, response.json().status]).toEqual([status, status]);
    expect(response.headers.get("x-request-id")).toHaveLength(36);
  });

  test("HEAD has the length of GET and no body", async () => {
    const { headers, text } = await send("HEAD", "/hello/%C3%A9");
    expect([headers.get("content-length"), text]).toEqual(["9", ""]);
  });

  test("two cookies are two lines, and the signed one cannot be changed", async () => {
    const lines = (await send("GET", "/hello/ada")).headers.getSetCookie();
    expect(lines).toHaveLength(2);
    const [cookie] = lines[0].split(";");
    expect((await send("GET", "/me", { headers: { cookie } })).text).toBe("ada");
    expect((await send("GET", "/me", { headers: { cookie: `${cookie}m` } })).status).toBe(400);
  });

  test("JSON is read, and a stream is echoed", async () => {
    const headers = { "content-type": "application/json" };
    expect((await send("POST", "/echo", { headers, body: '{"a":"é"}' })).json()).toEqual({ a: "é" });
    const body = randomBytes(500_000);
    expect((await send("PUT", "/echo", { body })).bytes.equals(body)).toBe(true);
  });

  test("a large answer is compressed exactly once", async () => {
    const { bytes } = await send("GET", "/squares?count=1000", { headers: { "accept-encoding": "gzip" } });
    expect(JSON.parse(`${gunzipSync(bytes)}`)).toHaveLength(1000);
  });

  test("events go on after Last-Event-ID", async () => {
    const wire = await dial(server.url, head("GET", "/count", "Last-Event-ID: 41"));
    await wire.until("id: 43\n");
    expect(wire.text.match(/^id: \d+/m)[0]).toBe("id: 42");
  });

  test("the client's address is known, but for workerd, which says to name a header", async () => {
    const { status, text } = await send("GET", "/address");
    if (runtime === "workerd") expect(status).toBe(500);
    else expect(text).toBe("127.0.0.1");
  });
});

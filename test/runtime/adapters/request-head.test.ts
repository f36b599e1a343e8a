import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import express from "express";
import {
  bearer,
  body,
  clientAddress,
  GET,
  host,
  match,
  OPTIONS,
  P,
  POST,
  path,
  template,
  unmatched,
} from "routecase";
import { toExpress, toNodeListener } from "routecase/node";
import { describe, expect, test, vi } from "vitest";
import { adapters, listen, sessionTo, start } from "../../support/adapters.ts";
import { dial, head } from "../../support/wire.ts";

const routes = (req) =>
  match(req)
    .with([GET, path("who")], clientAddress({ proxies: 1 }), ({ address }) => address)
    .with([GET, path()], host("admin.example"), () => "admin")
    .with([GET, path()], () => `${req.url} ${req.header("host")} ${req.headers.get("host")}`)
    .with([POST, path("small")], body.text({ limit: 5 }), ({ body }) => `got ${body}`)
    .with([POST, path("closed")], bearer(() => undefined).and(body.text()), () => "in")
    .with([GET, template("/{p}")], [OPTIONS, template("/{p}")], ({ p }) => `p is ${p}`)
    .with(P._, unmatched)
    .exhaustive();

const ask = async (url, line, ...headers) =>
  (await dial(url, [`${line} HTTP/1.1`, "Connection: close", ...headers, "", ""].join("\r\n"))).closed;
const fillers = (count) => Array(count).fill("a:");

describe.each([
  ["serve", async () => (await listen(routes)).url],
  ["toNodeListener", () => start(createServer(toNodeListener(routes)))],
  ["toExpress", () => start(createServer(express().use(toExpress(routes))))],
])("under %s", (_name, begin) => {
  test("a request that has lost header lines is a 431, so the proxy's own line cannot be pushed out", async () => {
    const url = await begin();
    const [forged, real] = ["X-Forwarded-For: 10.0.0.1", "X-Forwarded-For: 203.0.113.9"];
    for (const count of [997, 1020, 1100, 3000]) {
      expect(await ask(url, "GET /who", "Host: a", forged, ...fillers(count), real)).toMatch(
        /^HTTP\/1.1 431/,
      );
    }
    expect(await ask(url, "GET /who", "Host: a", forged, ...fillers(990), real)).toMatch(/203.0.113.9$/);
  });

  test("the authority of the target wins over Host", async () => {
    const url = await begin();
    expect(await ask(url, "GET http://public.example/?a", "Host: admin.example")).toMatch(
      /\nhttp:\/\/public.example\/\?a public.example public.example$/,
    );
    expect(await ask(url, "GET HTTP://Admin.Example:80", "Host: public.example")).toMatch(/\nadmin$/);
  });

  test.each([
    ["GET /", "Host: admin.example", "hOST: public.example"],
    ["GET /", "Host: admin.example", "Host: admin.example"],
    ["GET http://admin.example@public.example/", "Host: admin.example", "a: b"],
  ])("%s with %s and %s is a 400", async (...request) => {
    expect(await ask(await begin(), ...request)).toMatch(/^HTTP\/1.1 400.*problem\+json/s);
  });

  test("the target * matches no path", async () => {
    const url = await begin();
    for (const line of ["OPTIONS *", "GET *"]) expect(await ask(url, line, "Host: a")).not.toContain("p is");
    expect(await ask(url, "OPTIONS /*", "Host: a")).toContain("p is *");
  });
});

test("OPTIONS * is a 204", async () => {
  expect(await ask((await listen(routes)).url, "OPTIONS *", "Host: a")).toMatch(/^HTTP\/1.1 204/);
});

test.each([
  [20, 25, 431],
  [31, 80, 431],
  [0, 1500, 200],
  [2000, 1500, 200],
])(
  "on a server whose maxHeadersCount is %i, %i more lines give %i",
  async (maxHeadersCount, count, status) => {
    const url = await start(Object.assign(createServer(toNodeListener(routes)), { maxHeadersCount }));
    expect(await ask(url, "GET /", "Host: a", ...fillers(count))).toContain(`HTTP/1.1 ${status}`);
  },
);

test("over HTTP/2, :authority wins over Host", async () => {
  const session = sessionTo(await start(createHttp2Server(toNodeListener(routes))));
  const stream = session.request({ ":authority": "public.example", host: "admin.example" });
  expect(`${await stream.toArray()}`).toBe("http://public.example/ public.example public.example");
});

test("a second line of a header that Node would drop is seen, as it is on Fetch runtimes", async () => {
  const { url } = await listen((req) => `${req.header("authorization")}; ${req.headers.get("content-type")}`);
  const lines = ["Authorization: a", "Authorization: b", "Content-Type: c/d", "Content-Type: c/d"];
  expect(await ask(url, "GET /", "Host: a", ...lines)).toMatch(/\na, b; c\/d$/);
});

describe.each(adapters)("%s", (_name, client) => {
  test("a header is read as Latin-1", async () => {
    expect(
      (await (await client((req) => req.header("name")))("GET", "/", { headers: { name: "å" } })).text,
    ).toBe("å");
  });
});

describe("Expect: 100-continue", () => {
  const expecting = (target, length) =>
    head("POST", target, "Expect: 100-continue", `Content-Length: ${length}`);

  test.each([
    ["/small", 9, 413],
    ["/closed", 2, 401],
    ["/a/b", 2, 404],
  ])("%s with %i bytes gets its %i alone", async (target, length, status) => {
    const wire = await dial((await listen(routes)).url, expecting(target, length));
    await wire.until("}");
    expect(wire.text).toMatch(new RegExp(`^HTTP/1.1 ${status}.*Connection: close`, "s"));
  });

  test.each([
    ["serve", async () => (await listen(routes)).url],
    ["a server that sends it by itself", () => start(createServer(toNodeListener(routes)))],
    [
      "one that leaves it to the listener",
      () => start(createServer().on("checkContinue", toNodeListener(routes))),
    ],
  ])("on %s, a body that is wanted gets one 100", async (_name, begin) => {
    const wire = await dial(await begin(), expecting("/small", 2));
    await wire.until("100 Continue");
    wire.socket.write("hi");
    await wire.until("got hi");
    expect(wire.text.match(/HTTP\/1.1 \d+/g)).toEqual(["HTTP/1.1 100", "HTTP/1.1 200"]);
  });

  test("a stream that reads the body after its head has gone still gets it", async () => {
    async function* chunks(req) {
      yield "first";
      yield `got ${await req.text()}`;
    }
    const wire = await dial((await listen(chunks)).url, expecting("/", 2));
    await wire.until("first");
    expect(wire.text).toMatch(/^HTTP\/1.1 100/);
    wire.socket.write("hi");
    await wire.until("got hi");
  });

  test("over HTTP/2 too, only a body that is wanted gets a 100", async () => {
    const session = sessionTo(
      await start(
        createHttp2Server()
          .on("checkContinue", toNodeListener(routes))
          .on("request", () => {}),
      ),
    );
    const post = (target) => session.request({ ":method": "POST", ":path": target, expect: "100-continue" });
    const [wanted, refused, invited] = [post("/small"), post("/closed"), vi.fn()];
    wanted.on("continue", () => wanted.end("hi"));
    const refusal = once(refused.on("continue", invited), "response");
    expect(`${await wanted.toArray()}`).toBe("got hi");
    expect((await refusal)[0][":status"]).toBe(401);
    expect(invited).not.toHaveBeenCalled();
  });
});

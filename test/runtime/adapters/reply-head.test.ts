import { createServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import express from "express";
import { answerOf, stream, text } from "routecase";
import { toExpress, toNodeListener } from "routecase/node";
import { describe, expect, test, vi } from "vitest";
import { adapters, listen, sendOn, sendTo, sessionTo, start } from "../../support/adapters.ts";
import { dial, head } from "../../support/wire.ts";

const behind = (listenerFor) => async (routes) => {
  const url = await start(createServer(listenerFor(routes)));
  return (...request) => sendTo(url, ...request);
};
const touchedBy = (touch) =>
  behind((routes) => (request, response) => {
    touch(response);
    toNodeListener(routes)(request, response);
  });

const BODIES = {
  ascii: () => "abc",
  text: () => "é€",
  bytes: () => new Uint8Array([97]),
  none: () => 200,
  bodiless: () => 204,
  stream: () => new Blob(["é"]).stream(),
};
const TEXTS = ["abc", "é€", "a", "", "", "é"];
const withEachBody = (headers) => async (req) =>
  (await answerOf(BODIES[req.segments[0]]())).with({ headers });
const askEach = (send, method) => Promise.all(Object.keys(BODIES).map((kind) => send(method, `/${kind}`)));

describe.each([
  ...adapters,
  ["through toNodeListener", behind(toNodeListener)],
  ["after setHeader", touchedBy((response) => response.setHeader("x", "1"))],
  [
    "after setHeader and removeHeader",
    touchedBy((response) => response.setHeader("x", "1").removeHeader("x")),
  ],
  ["as an Express handler", behind((routes) => express().use(toNodeListener(routes)))],
  ["through toExpress", behind((routes) => express().use(toExpress(routes)))],
])("%s", (_name, client) => {
  test("every line of a repeated header is sent", async () => {
    const names = ["set-cookie", "link", "www-authenticate", "content-language"];
    const send = await client(
      withEachBody(["a=1", "b=2"].flatMap((value) => names.map((name) => [name, value]))),
    );
    for (const { headers } of await askEach(send, "GET")) {
      expect(headers.getSetCookie()).toEqual(["a=1", "b=2"]);
      expect(names.map((name) => headers.get(name))).toEqual(Array(4).fill("a=1, b=2"));
    }
  });

  test.each(["GET", "HEAD"])("å in a header is the byte E5, whatever the body of a %s", async (method) => {
    const disposition = 'attachment; filename="å"';
    const responses = await askEach(
      await client(withEachBody({ name: "å", "content-disposition": disposition })),
      method,
    );
    expect(
      responses.map(({ headers, text }) => [headers.get("name"), headers.get("content-disposition"), text]),
    ).toEqual(TEXTS.map((sent) => ["å", disposition, method === "GET" ? sent : ""]));
  });
});

test("å is kept in a Content-Disposition that follows a stream's length", async () => {
  const headers = { "content-length": "1", "content-disposition": "å" };
  const { url } = await listen(() => stream(new Blob(["a"]).stream(), { headers }));
  expect((await sendTo(url, "GET", "/")).headers.get("content-disposition")).toBe("å");
});

const HOPS = {
  connection: "keep-alive",
  "keep-alive": "timeout=5",
  "transfer-encoding": "chunked",
  "proxy-connection": "close",
  upgrade: "h2c",
  te: "gzip",
  trailer: "expires",
};

test("an HTTP/2 client gets no hop-by-hop header", async () => {
  const session = sessionTo(await start(createHttp2Server(toNodeListener(withEachBody(HOPS)))));
  const responses = await askEach((...request) => sendOn(session, ...request), "GET");
  expect(responses.map(({ text }) => text)).toEqual(TEXTS);
  expect(responses.flatMap(({ headers }) => Object.keys(HOPS).filter((name) => headers.has(name)))).toEqual(
    [],
  );
});

test.each(["", "TE: chunked\r\n", "Connection: keep-alive\r\n"])(
  "an HTTP/1.0 client that sends %j gets no chunks",
  async (line) => {
    const wire = await dial((await listen(withEachBody(HOPS))).url, `GET /stream HTTP/1.0\r\n${line}\r\n`);
    expect(await wire.closed).toMatch(/Connection: close\r\n\r\n\xc3\xa9$/);
    expect(wire.text).not.toMatch(/chunked|keep-alive|h2c/i);
  },
);

test.each([
  ["keep-alive", "close"],
  ["close", "keep-alive"],
])("where the handler says %s and the client %s, the connection closes", async (ours, theirs) => {
  const { url } = await listen(() => text("ok", { headers: { connection: ours } }));
  expect(await (await dial(url, head("GET", "/", `Connection: ${theirs}`))).closed).toMatch(
    /connection: close/i,
  );
});

test.each([
  [204, null],
  [205, "0"],
  [304, "3"],
])("a %i whose handler states a length is sent with %s", async (status, length) => {
  const { url } = await listen(() => text("abc", { status, headers: { "content-length": "3" } }));
  expect((await sendTo(url, "GET", "/")).headers.get("content-length")).toBe(length);
});

test("a stream whose length is no number is a 500", async () => {
  const onError = vi.fn();
  const { url } = await listen(withEachBody({ "content-length": "1, 2" }), { onError });
  expect((await sendTo(url, "GET", "/stream")).status).toBe(500);
  expect(onError.mock.calls[0][0].message).toContain("Content-Length is not a number");
});

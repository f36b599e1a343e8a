import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import express5 from "express";
import express4 from "express4";
import Fastify from "fastify";
import { attachWebSockets, toExpress, toFastify, toNodeListener } from "routecase/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listen, sendOn, sendTo, sessionTo, start as startServer } from "../support/adapters.ts";
import { open } from "../support/websocket.ts";
import { dial, head } from "../support/wire.ts";
import { app as smallExpress } from "./hosts/express.js";
import { app as smallFastify } from "./hosts/fastify.js";
import { routes as aroundHono } from "./hosts/hono.js";
import { routes } from "./hosts/routes.ts";

const startExpress = async (app) => {
  const server = attachWebSockets(app.listen(0, "127.0.0.1"));
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
};

const startFastify = (app) => {
  attachWebSockets(app.server);
  onTestFinished(() => app.close());
  return app.listen({ port: 0, host: "127.0.0.1" });
};

// Each host sets a cookie before the routes, and after them has a catch-all that says what it received.
const inExpress = (express, parsesFirst) => (options) => {
  const limit = "5mb";
  const parsers = [express.json({ limit }), express.urlencoded({ extended: true }), express.text({ limit })];
  const app = express().use((_request, response, next) => response.cookie("host", "1") && next());
  if (parsesFirst) app.use(parsers);
  app.use("/api", toExpress(routes, options)).use(parsers);
  return startExpress(app.use(({ url, body }, response) => response.json({ host: url, body })));
};

const inFastify = (options) => {
  const app = Fastify().addHook(
    "preHandler",
    async (_request, reply) => void reply.header("set-cookie", "host=1"),
  );
  app.addContentTypeParser("*", (_request, _payload, done) => done(null));
  app.register(toFastify(routes, options), { prefix: "/api" });
  return startFastify(app.all("/*", async ({ url, body }) => ({ host: url, body })));
};

const typed = (type, body) => ({ headers: { "content-type": type }, body });

describe.each([
  ["Express 5", inExpress(express5, false)],
  ["Express 5 after its parsers", inExpress(express5, true)],
  ["Express 4", inExpress(express4, false)],
  ["Express 4 after its parsers", inExpress(express4, true)],
  ["Fastify", inFastify],
])("inside %s", (_name, start) => {
  const send = async (...request) => sendTo(await start(), ...request);

  test("routes see the path below the prefix, and req.url is whole", async () => {
    expect((await send("GET", "/api/cars/7?a=1")).json()).toEqual({ id: 7, url: "/api/cars/7?a=1" });
    for (const target of ["/api", "/api/", "/api?a=1"]) expect((await send("GET", target)).text).toBe("root");
  });

  test.each([
    ["GET", "/api/nowhere"],
    ["PUT", "/api/cars/7"],
    ["OPTIONS", "/api/cars/7"],
    ["GET", "/cars/7"],
    ["GET", "/apicars/7"],
  ])("%s %s passes on to the host", async (method, target) => {
    const response = await send(method, target);
    expect([response.json().host, response.headers.has("allow")]).toEqual([target, false]);
  });

  test("a guard's 401 and an error's 500 do not pass on", async () => {
    const onError = vi.fn();
    const url = await start({ onError });
    expect((await sendTo(url, "GET", "/api/private")).status).toBe(401);
    expect((await sendTo(url, "GET", "/api/throws")).json().status).toBe(500);
    expect(onError).toHaveBeenCalledOnce();
  });

  test("the host's cookies stay beside ours", async () => {
    const lines = (await send("GET", "/api/cookies")).headers.getSetCookie();
    expect(lines.map((line) => line.split(";")[0])).toEqual(["host=1", "a=1", "b=2"]);
  });

  test("body filters give the same values, whoever read the bytes", async () => {
    expect((await send("POST", "/api/json", typed("application/json", '{"a":["é"]}'))).json()).toEqual({
      a: ["é"],
    });
    const form = typed("application/x-www-form-urlencoded", "a=1&a=2&b[c]=x+%26");
    expect((await send("POST", "/api/form", form)).json()).toEqual({ a: ["1", "2"], b: { c: "x &" } });
    expect((await send("POST", "/api/text", typed("text/plain", "é"))).text).toBe("é");
    expect((await send("POST", "/api/json", typed("application/json", ""))).status).toBe(400);
    const bytes = randomBytes(3_000_000);
    expect((await send("POST", "/api/stream", typed("image/png", bytes))).bytes.equals(bytes)).toBe(true);
  });

  test("our limits hold", async () => {
    const url = await start({ limits: { body: 5 } });
    expect((await sendTo(url, "POST", "/api/text", typed("text/plain", "123456"))).status).toBe(413);
  });

  test.each([5, 500_000])(
    "a body of %i bytes that a guard read before the miss reaches the host",
    async (size) => {
      const text = randomBytes(size).toString("hex").slice(size);
      expect((await send("POST", "/api/shared", typed("text/plain", text))).json().body === text).toBe(true);
      expect((await send("POST", "/api/shared", typed("text/plain", `${text} ours`))).text).toBe("ours");
    },
  );

  test("a redirectTo stays below the prefix", async () => {
    expect((await send("GET", "/api/autos?a=1")).headers.get("location")).toBe("/api/cars?a=1");
  });

  test("a stream that fails before its first chunk is a 500", async () => {
    expect((await sendTo(await start({ onError: () => {} }), "GET", "/api/failing")).status).toBe(500);
  });

  test("the target's authority wins, and a head that has lost lines or has two hosts is refused", async () => {
    const url = await start();
    const ask = async (...request) => (await dial(url, head("GET", ...request, "Connection: close"))).closed;
    expect(await ask("http://public.example/api/host")).toMatch(/\npublic.example$/);
    expect(await ask("/api", "Host: other")).toMatch(/^HTTP\/1.1 400/);
    expect(await ask("/api", ...Array(1100).fill("a:"), "Connection: close")).toMatch(/^HTTP\/1.1 431/);
  });

  test("a WebSocket opens with the host's cookie, and a miss passes on", async () => {
    const url = await start();
    const client = await open(`${url}/api/socket`);
    expect([await client.next(), client.headers["set-cookie"]]).toEqual([
      "open",
      [expect.stringMatching(/^host=1/)],
    ]);
    await expect(open(`${url}/api/nowhere`)).rejects.toMatchObject({ status: 200 });
  });

  test("events arrive as they come", async () => {
    const wire = await dial(await start(), head("GET", "/api/events"));
    await wire.until("data: first");
    expect(wire.text).toContain("text/event-stream");
  });
});

const FORM = "application/x-www-form-urlencoded";
const PART = '--B\r\nContent-Disposition: form-data; name="a"\r\n\r\né\r\n--B--\r\n';
const JSON_TEXTS = [
  '{"a":1}',
  ' [ "\\u00e9" ] ',
  '"text"',
  '"{\\"a\\":1}"',
  '"7"',
  "7",
  "null",
  '{"a":',
  "text",
];
const ROWS = "r[][n]=a&r[][q]=1&r[][n]=b&r[][q]=2";
const FORM_TEXTS = [
  "a=1&a=2",
  "id[]=4",
  "id[]=4&id[]=9",
  "a.b=1&c[d]=2",
  "r[0][n]=a&r[1][n]=c",
  "q=50%&e=",
  "é=%C3%A9",
];

describe.each([
  ["express.text", (express) => express.text({ type: "*/*" }), [...JSON_TEXTS, ...FORM_TEXTS, PART]],
  ["express.raw", (express) => express.raw({ type: "*/*" }), [...JSON_TEXTS, ...FORM_TEXTS, PART]],
  ["express.json", (express) => express.json({ strict: false }), JSON_TEXTS.slice(0, -2)],
  ["express.urlencoded", (express) => express.urlencoded({ extended: false }), [...FORM_TEXTS, ROWS]],
  ["express.urlencoded, extended", (express) => express.urlencoded({ extended: true }), FORM_TEXTS],
])("behind %s", (_name, parserOf, texts) => {
  test.each([4, 5])("the same text gives the same value as under serve, in Express %i", async (version) => {
    const express = version === 4 ? express4 : express5;
    const urls = [
      (await listen(routes)).url,
      await startExpress(express().use(parserOf(express), toExpress(routes))),
    ];
    for (const text of texts) {
      const [target, type] = JSON_TEXTS.includes(text)
        ? ["/json", "application/json"]
        : text === PART
          ? ["/multipart", "multipart/form-data; boundary=B"]
          : ["/form", FORM];
      const [ours, theirs] = await Promise.all(
        urls.map((url) => sendTo(url, "POST", target, typed(type, text))),
      );
      expect([text, theirs.text]).toEqual([text, ours.text]);
    }
  });
});

describe("toNodeListener behind a parser, as Firebase calls a function", () => {
  const post = async (options, onError) => {
    const app = express5().use(express5.json(options), express5.text(), toNodeListener(routes, { onError }));
    return sendTo(await startExpress(app), "POST", "/bytes", typed("application/json", '{ "a" : 1 }'));
  };

  test("gives the bytes that were kept, or else the value", async () => {
    const verify = (request, _response, rawBody) => Object.assign(request, { rawBody });
    expect([(await post({ verify })).text, (await post()).text]).toEqual(['{ "a" : 1 }', '{"a":1}']);
  });

  test.each([
    ["to its end", (request, next) => request.resume().on("end", next)],
    ["in part", (request, next) => request.once("data", () => next())],
  ])("says that a body which was read %s, and not kept, was read already", async (_how, read) => {
    const onError = vi.fn();
    const listener = toNodeListener(routes, { onError });
    const url = await startServer(
      createServer((request, response) => read(request, () => listener(request, response))),
    );
    expect((await sendTo(url, "POST", "/text", { body: "gone" })).status).toBe(500);
    expect(onError.mock.calls[0][0].message).toContain("read already");
  });
});

describe("Express", () => {
  test("rows whose order its parser has lost are not guessed at", async () => {
    const app = express5().use(
      express5.urlencoded({ extended: false }),
      toExpress(routes, { onError: () => {} }),
    );
    const uneven = typed(FORM, "r[][n]=a&r[][n]=b&r[][q]=2");
    expect((await sendTo(await startExpress(app), "POST", "/form", uneven)).status).toBe(500);
  });

  test("bytes that express.text has garbled are not passed off as the body", async () => {
    const app = express5().use(express5.text({ type: "*/*" }), toExpress(routes, { onError: () => {} }));
    expect(
      (await sendTo(await startExpress(app), "POST", "/bytes", typed("image/png", Buffer.from([137, 80]))))
        .status,
    ).toBe(500);
  });

  test("a body that it has inflated or decoded is not decoded again", async () => {
    const url = await inExpress(express5, true)();
    const headers = { "content-type": "application/json", "content-encoding": "gzip" };
    expect((await sendTo(url, "POST", "/api/json", { headers, body: gzipSync("[1]") })).text).toBe("[1]");
    const latin = typed("text/plain; charset=iso-8859-1", Buffer.from("é", "latin1"));
    expect((await sendTo(url, "POST", "/api/text", latin)).text).toBe("é");
  });

  test("a body that it has consumed and not kept is an error that says what to do", async () => {
    const onError = vi.fn();
    const app = express5().use((request, _response, next) => request.resume().on("end", next));
    const url = await startExpress(app.use(toExpress(routes, { onError })));
    expect((await sendTo(url, "POST", "/text", { body: "gone" })).status).toBe(500);
    expect(onError.mock.calls[0][0].message).toContain("before its parser");
  });

  test("the small example serves both kinds of route", async () => {
    const url = await startExpress(smallExpress);
    expect((await sendTo(url, "GET", "/api")).text).toBe("root");
    expect((await sendTo(url, "GET", "/api/legacy")).text).toBe("from Express");
  });
});

describe("Fastify", () => {
  test("over HTTP/2, a body without a length is read, whoever parses it, and can pass on", async () => {
    const app = Fastify({ http2: true }).register(toFastify(routes));
    app.addContentTypeParser("image/png", (_request, _payload, done) => done(null));
    app.post("/shared", async ({ raw }) => `host got ${await raw.toArray()}`);
    const session = sessionTo(await startFastify(app));
    const post = async (target, type, body) =>
      (
        await sendOn(session, "POST", target, {
          headers: { "content-type": type, "transfer-encoding": "chunked" },
          body,
        })
      ).text;
    expect(await post("/json", "application/json", '"{}"')).toBe('"{}"');
    expect(await post("/text", "text/plain", "é")).toBe("é");
    expect(await post("/bytes", "image/png", "png")).toBe("png");
    expect(await post("/shared", "image/png", "png")).toBe("host got png");
    expect((await sendOn(session, "GET", "/cookies")).headers.getSetCookie()).toHaveLength(2);
  });

  test("closing it ends WebSockets with 1001", async () => {
    const app = Fastify().register(toFastify(routes));
    const client = await open(`${await startFastify(app)}/socket`);
    await app.close();
    expect((await client.closed)[0]).toBe(1001);
  });

  test("paths that it has no route for are ours, or its own 404, also through inject()", async () => {
    const inject = async (url, payload) =>
      (await smallFastify.inject({ url, payload, method: payload ? "POST" : "GET" })).body;
    expect([await inject("/api"), await inject("/api/legacy")]).toEqual(["root", "from Fastify"]);
    expect(await inject("/api/json", { a: 1 })).toBe('{"a":1}');
    expect(await inject("/api/nowhere")).toContain("Route GET:/api/nowhere not found");
    const form = { "content-type": "application/x-www-form-urlencoded" };
    const posted = await smallFastify.inject({
      method: "POST",
      url: "/api/form",
      headers: form,
      payload: "a=1",
    });
    expect(posted.json()).toEqual({ a: "1" });
  });

  test("a hook that refuses a request keeps it from the routes", async () => {
    const app = Fastify().addHook("preHandler", (_request, reply) => reply.code(403).send());
    expect((await app.register(toFastify(routes)).inject("/cars/7")).statusCode).toBe(403);
  });

  test("closing it ends event streams", async () => {
    const app = Fastify().register(toFastify(routes));
    const wire = await dial(await startFastify(app), head("GET", "/events"));
    await wire.until("data: first");
    await app.close();
    expect(await wire.closed).toMatch(/0\r\n\r\n$/);
  });

  test("inside a scope, where it would never be asked, it refuses to start", async () => {
    const app = Fastify().register(async (scope) => scope.register(toFastify(routes)));
    await expect(app.ready()).rejects.toThrow("root instance");
  });
});

test("a Hono app mounted inside ours gets its path and body, and its 404 is final", async () => {
  const { url } = await listen(aroundHono);
  const created = await sendTo(url, "POST", "/v1/users/a%20b", typed("application/json", '{"n":1}'));
  expect(created.json()).toEqual({ id: "a b", n: 1 });
  expect(await sendTo(url, "GET", "/v1/nowhere")).toMatchObject({ status: 404, text: "404 Not Found" });
  expect((await sendTo(url, "GET", "/health")).text).toBe("ok");
});

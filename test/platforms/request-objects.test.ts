// Hosts that call a listener with request and response objects of their own making.
import { EventEmitter, once } from "node:events";
import { Readable } from "node:stream";
import express5 from "express";
import express4 from "express4";
import inject from "light-my-request";
import { createMocks } from "node-mocks-http";
import { toExpress, toNodeListener } from "routecase/node";
import serverless from "serverless-http";
import { describe, expect, test } from "vitest";
import { routes } from "./hosts/routes.ts";

const throughServerless = async (listener, method, url, { headers = {}, body }) => {
  const [rawPath, rawQueryString = ""] = url.split("?");
  const requestContext = { http: { method, sourceIp: "192.0.2.1" } };
  const event = { version: "2.0", rawPath, rawQueryString, headers, requestContext, isBase64Encoded: true };
  const result = await serverless(listener, { binary: true })(
    { ...event, body: Buffer.from(body ?? "").toString("base64") },
    {},
  );
  const all = { ...result.headers, "set-cookie": result.cookies };
  return { status: result.statusCode, headers: all, bytes: Buffer.from(result.body, "base64") };
};

const throughInject =
  (payloadOf) =>
  async (listener, method, url, { headers, body }) => {
    const response = await inject(listener, { method, url, headers, payload: body && payloadOf(body) });
    return { status: response.statusCode, headers: response.headers, bytes: response.rawPayload };
  };

const throughMocks = async (listener, method, url, { headers, body }) => {
  const { req, res } = createMocks({ method, url, headers, body }, { eventEmitter: EventEmitter });
  await Promise.all([once(res, "end"), listener(req, res)]);
  const bytes = Buffer.concat([Buffer.from(res._getData()), res._getBuffer()]);
  return { status: res.statusCode, headers: res.getHeaders(), bytes };
};

const listener = toNodeListener(routes);
const typed = (type, body) => ({ headers: { "content-type": type }, body });

describe.each([
  ["serverless-http", throughServerless, listener],
  ["serverless-http and Express 5", throughServerless, express5().use(toExpress(routes))],
  [
    "serverless-http and Express 4 with a parser",
    throughServerless,
    express4().use(express4.json(), toExpress(routes)),
  ],
  ["light-my-request", throughInject((body) => body), listener],
  ["light-my-request with a stream", throughInject((body) => Readable.from([Buffer.from(body)])), listener],
  [
    "light-my-request and toExpress",
    throughInject((body) => Readable.from([Buffer.from(body)])),
    toExpress(routes),
  ],
  ["node-mocks-http", throughMocks, listener],
  ["node-mocks-http and toExpress", throughMocks, toExpress(routes)],
])("under %s", (_name, through, app) => {
  const send = (method, url, init = {}) => through(app, method, url, init);

  test("a reply has its status, its body and its own headers alone", async () => {
    const { status, headers, bytes } = await send("GET", "/cars/7?a=1");
    expect([status, headers["content-type"], `${bytes}`]).toEqual([
      200,
      "application/json",
      '{"id":7,"url":"/cars/7?a=1"}',
    ]);
    expect(Object.keys(headers).filter((name) => /^\d/.test(name))).toEqual([]);
    expect((await send("GET", "/private")).status).toBe(401);
  });

  test("both cookies are sent", async () => {
    expect((await send("GET", "/cookies")).headers["set-cookie"].map((line) => line.slice(0, 3))).toEqual([
      "a=1",
      "b=2",
    ]);
  });

  test("a body is read", async () => {
    expect(`${(await send("POST", "/json", typed("application/json", '{"a":"é"}'))).bytes}`).toBe(
      '{"a":"é"}',
    );
    for (const target of ["/bytes", "/stream"]) {
      expect([...(await send("POST", target, typed("image/png", Buffer.from([0, 255])))).bytes]).toEqual([
        0, 255,
      ]);
    }
    expect(await send("POST", "/text")).toMatchObject({ status: 200, bytes: Buffer.alloc(0) });
  });

  test("a stream is sent whole", async () => {
    expect(`${(await send("GET", "/chunks")).bytes}`).toBe("éb");
  });
});

test("a mock's body may be a value, or be emitted later", async () => {
  expect(`${(await throughMocks(listener, "POST", "/json", { body: { a: 1 } })).bytes}`).toBe('{"a":1}');
  const emitting = (req, res) => listener(req, res) ?? setImmediate(() => req.send("[1]"));
  const headers = { "content-type": "application/json", "content-length": "3" };
  expect(`${(await throughMocks(emitting, "POST", "/json", { headers })).bytes}`).toBe("[1]");
});

import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { body, DELETE, header, json, POST, path } from "routecase";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { adapters } from "../../../support/adapters.ts";
import { inline } from "../../../support/cases.ts";

const JSON_TYPE = "application/json";
const FORM = "application/x-www-form-urlencoded";
const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
const echo = ({ body }) => json({ body });

const routes = inline(
  ...["json", "form", "text"].map((format) => [[POST, path(format)], body[format](), echo]),
  [[POST, path("bytes")], body.bytes(), ({ body }) => body],
  [[POST, path("stream")], body.stream().and(header.is("x-pipe", "1")), ({ body }) => body],
  [[POST, path("stream")], body.text(), echo],
  [[POST, path("again")], body.json(z.number()), () => "a number"],
  [
    [POST, path("again")],
    body
      .json()
      .map(({ body }) => ({ value: body }))
      .and(body.text()),
    (all) => json(all),
  ],
  [[DELETE, path("a")], () => "deleted"],
);

describe.each(adapters)("%s", (_name, client) => {
  const post = async (target, type, content, more) => {
    const headers = { ...(type && { "content-type": type }), ...more };
    return (await client(routes))("POST", target, { headers, body: content });
  };

  test.each([
    ["json", "application/json; charset=UTF-8", '"é"', "é"],
    ["json", "Application/JSON", '{\r\n"a": 1\r\n}\r\n', { a: 1 }],
    ["json", "application/merge-patch+json", "null", null],
    ["json", JSON_TYPE, '\ufeff"é"', "é"],
    ["json", JSON_TYPE, utf16('\ufeff"é"'), "é"],
    ["text", undefined, "a\r\nb", "a\r\nb"],
    ["text", "text/plain", "", ""],
    ["text", "text/plain", "a\ufffdb", "a\ufffdb"],
    ["text", "text/plain; charset=iso-8859-1", latin1("café"), "café"],
    ["text", 'text/plain;CHARSET="Windows-1252"', Buffer.from([0x80]), "€"],
    ["text", "text/plain; charset=utf-16le", utf16("café"), "café"],
    ["text", "text/plain; charset=utf-16", utf16("\ufeffcafé").swap16(), "café"],
    ["text", "text/plain; charset=iso-8859-1", "\ufeffcafé", "café"],
    ["form", FORM, "a=caf%C3%A9+b&empty=", { a: "café b", empty: "" }],
    ["form", FORM.toUpperCase(), "\ufeffa=é%0D%0A\r\n \n", { a: "é\r\n" }],
    ["form", `${FORM}; charset=iso-8859-1`, latin1("a=caf%E9&b=é"), { a: "café", b: "é" }],
    ["form", `${FORM}; charset=utf-16le`, utf16("a=café"), { a: "café" }],
    ["form", `${FORM}; charset=shift_jis`, "a=%83A", { a: "ア" }],
  ])("body.%s reads what is sent as %s (%#)", async (format, type, content, expected) => {
    expect((await post(`/${format}`, type, content)).json()).toEqual({ body: expected });
  });

  test.each([
    ["json", "text/plain", "{}", 415, "must be application/json, but is text/plain"],
    ["json", undefined, "{}", 415, "but is missing"],
    ["json", JSON_TYPE, "", 400, "The body is empty"],
    ["json", undefined, "", 400, "The body is empty"],
    ["json", JSON_TYPE, "{a:1}", 400, "not valid JSON"],
    ["json", JSON_TYPE, latin1('"é"'), 400, "not valid utf-8"],
    ["text", "text/plain", latin1("café"), 400, "name its charset in Content-Type"],
    ["text", "text/plain; charset=utf-16le", "odd", 400, "not valid utf-16le"],
    ["text", "text/plain; charset=klingon", "a", 415, '"klingon"'],
    ["form", `${FORM}; charset=klingon`, "a=1", 415, '"klingon"'],
    ["form", FORM, "a=caf%E9", 400, '"a" has a malformed percent-escape'],
    ["form", JSON_TYPE, "{}", 415, `must be ${FORM}`],
  ])(
    "body.%s names what is wrong with a body sent as %s (%#)",
    async (format, type, content, status, cause) => {
      const response = await post(`/${format}`, type, content);
      expect(response.json()).toMatchObject({ status, detail: expect.stringContaining(cause) });
    },
  );

  test.each([
    ["gzip", gzipSync],
    ["X-GZIP", gzipSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
  ])(
    "a body in %s is inflated as JSON, a form and text, and untouched as bytes",
    async (coding, compress) => {
      const sent = (type, text) => [type, compress(text), { "content-encoding": coding }];
      expect((await post("/json", ...sent(JSON_TYPE, '{"a":"é"}'))).json()).toEqual({ body: { a: "é" } });
      expect((await post("/form", ...sent(FORM, "a=1"))).json()).toEqual({ body: { a: "1" } });
      expect((await post("/text", ...sent("text/plain", "é"))).json()).toEqual({ body: "é" });
      expect((await post("/bytes", ...sent(JSON_TYPE, "{}"))).bytes).toEqual(compress("{}"));
    },
  );

  test("the limit is on the inflated size", async () => {
    const inflatingTo = (size) =>
      post("/json", JSON_TYPE, gzipSync("0".padEnd(size)), { "content-encoding": "gzip" });
    expect((await inflatingTo(2 ** 20)).json()).toEqual({ body: 0 });
    expect((await inflatingTo(2 ** 20 + 1)).json()).toMatchObject({ status: 413 });
  });

  test("a broken gzip body is a 400, and another coding a 415 that names those that work", async () => {
    for (const broken of ["{}", gzipSync("{}").subarray(0, -4)]) {
      const response = await post("/json", JSON_TYPE, broken, { "content-encoding": "gzip" });
      expect(response.json()).toMatchObject({
        status: 400,
        detail: expect.stringContaining("not valid gzip"),
      });
    }
    const { status, headers } = await post("/json", JSON_TYPE, "{}", { "content-encoding": "compress" });
    expect([status, headers.get("accept-encoding")]).toEqual([415, "gzip, deflate"]);
  });

  test("body.json reads the types that it is given, in place of its own", async () => {
    const types = ["Application/CSP-Report", "text/*"];
    for (const guard of [body.json({ types }), body.json(z.array(z.number()), { types })]) {
      const send = await client(inline([[POST, path()], guard, echo]));
      const as = async (type) =>
        (await send("POST", "/", { headers: { "content-type": type }, body: "[1]" })).json();
      expect(await as("application/csp-report; charset=utf-8")).toEqual({ body: [1] });
      expect(await as("text/plain")).toEqual({ body: [1] });
      expect(await as(JSON_TYPE)).toMatchObject({
        status: 415,
        detail: expect.stringContaining("csp-report"),
      });
    }
  });

  test("a later case and a later filter read the same bytes again", async () => {
    expect((await post("/again", JSON_TYPE, "[1]")).json()).toEqual({ value: [1], body: "[1]" });
  });

  test("a stream has no limit, and a case that refuses leaves its body to the next", async () => {
    const large = Buffer.alloc(2 ** 20 + 1, "ab");
    expect((await post("/stream", undefined, large, { "x-pipe": "1" })).bytes.equals(large)).toBe(true);
    expect((await post("/stream", undefined, "kept")).json()).toEqual({ body: "kept" });
  });

  test("__proto__ in JSON is plain data", async () => {
    expect((await post("/json", JSON_TYPE, '{"__proto__":{"a":1}}')).text).toBe(
      '{"body":{"__proto__":{"a":1}}}',
    );
  });

  test("a case without a body filter does not mind a JSON type with no body", async () => {
    const response = await (await client(routes))("DELETE", "/a", { headers: { "content-type": JSON_TYPE } });
    expect(response.status).toBe(200);
  });
});

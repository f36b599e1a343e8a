import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { body, POST, path, query, request, toFetch } from "routecase";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { adapters, listen } from "../../../support/adapters.ts";
import { inline, outcome, outcomeOfBody } from "../../../support/cases.ts";

const MIB = 2 ** 20;
const TYPES = {
  json: "application/json",
  form: "application/x-www-form-urlencoded",
  text: "text/plain",
  bytes: "application/octet-stream",
  multipart: "multipart/form-data; boundary=B",
};
const guarded = (guard) => inline([[POST, path()], guard, () => "read"]);
const naming = (status, limit) => ({ status, detail: expect.stringContaining(`limit of ${limit}`) });
const parts = (count, content = "") =>
  `${`--B\r\nContent-Disposition: form-data; name=a; filename=a\r\n\r\n${content}\r\n`.repeat(count)}--B--`;

describe.each(adapters)("%s", (_name, client) => {
  test.each(["json", "form", "text", "bytes"])(
    "body.%s takes 1 MiB, and one byte more is a 413",
    async (format) => {
      const send = await client(guarded(body[format]()));
      const post = (size) =>
        send("POST", "/", {
          headers: { "content-type": TYPES[format], connection: "keep-alive" },
          body: "0".padEnd(size),
        });
      expect((await post(MIB)).text).toBe("read");
      expect((await post(MIB + 1)).json()).toMatchObject(naming(413, `${MIB} bytes`));
    },
  );

  test("the adapter's limits replace the defaults, and a filter's own replace those", async () => {
    const statusOf = async (guard) =>
      (await (await client(guarded(guard), { limits: { body: 2 } }))("POST", "/", { body: "abc" })).status;
    expect([await statusOf(body.text()), await statusOf(body.text({ limit: 3 }))]).toEqual([413, 200]);
  });

  test("a stream that passes its limit fails, and the answer is a 413", async () => {
    const drain = ({ body }) => body.pipeTo(new WritableStream()).then(() => "read");
    const send = await client(inline([[POST, path()], body.stream({ limit: 2 }), drain]));
    expect((await send("POST", "/", { body: "abc" })).json()).toMatchObject(naming(413, "2 bytes"));
  });
});

describe("over a socket, while the client is still sending", () => {
  test.each([
    ["a chunked body is refused once it passes the limit", {}, 2000],
    ["a Content-Length past the limit is refused before any body", { "content-length": 10 ** 12 }, 0],
  ])("%s", async (_name, headers, size) => {
    const { url } = await listen(guarded(body.text({ limit: 1000 })));
    const outgoing = httpRequest(url, { method: "POST", headers, agent: false });
    outgoing.on("error", () => {}).flushHeaders();
    outgoing.write("a".repeat(size));
    const [response] = await once(outgoing, "response");
    expect(JSON.parse(Buffer.concat(await response.toArray()))).toMatchObject(naming(413, "1000 bytes"));
    outgoing.destroy();
  });
});

test.each([
  ["no Content-Length", {}],
  ["a false Content-Length", { "content-length": "5" }],
])("of an endless body with %s, no more is read than the limit and one chunk", async (_name, headers) => {
  let pulled = 0;
  const pull = (controller) => {
    pulled += 100;
    controller.enqueue(new Uint8Array(100));
  };
  const endless = new ReadableStream({ pull }, { highWaterMark: 0 });
  const response = await toFetch(guarded(body.bytes({ limit: 1000 })))(
    new Request("http://localhost/", { method: "POST", headers, body: endless, duplex: "half" }),
  );
  expect([response.status, pulled]).toEqual([413, 1100]);
});

test("a case with a larger limit reads on where one with a smaller stopped", async () => {
  const chunks = ReadableStream.from(["ab", "cd", "ef"].map((text) => Buffer.from(text)));
  const either = body.text({ limit: 1 }).or(body.text({ limit: 6 }));
  expect(await outcome(either, "/", { body: chunks })).toEqual({ body: "abcdef" });
});

test("a multipart body may have 32 MiB and 1,000 parts", async () => {
  const read = (content, options) => outcomeOfBody(body.multipart(options), TYPES.multipart, content);
  const size = 32 * MIB - parts(1).length;
  expect((await read(parts(1, "a".repeat(size)))).body.get("a").size).toBe(size);
  expect(await read(Buffer.alloc(32 * MIB + 1))).toMatchObject(naming(413, `${32 * MIB} bytes`));
  expect((await read(parts(1000))).body.getAll("a")).toHaveLength(1000);
  expect(await read(parts(1001))).toMatchObject(naming(413, "1000 parts"));
  expect(await read(parts(3), { parts: 2 })).toMatchObject(naming(413, "2 parts"));
  expect(await read(parts(1), { limit: 9 })).toMatchObject(naming(413, "9 bytes"));
});

test("JSON, a form and a query may nest 128 deep", async () => {
  const key = (depth) => `a${"[a]".repeat(depth - 1)}=1`;
  const readers = [
    (depth) => outcomeOfBody(body.json(), TYPES.json, "[".repeat(depth) + "]".repeat(depth)),
    (depth) => outcomeOfBody(body.form(), TYPES.form, key(depth)),
    (depth) => outcome(query.schema(z.any()), `/?${key(depth)}`),
  ];
  for (const read of readers) {
    expect((await read(128)).status).toBeUndefined();
    for (const depth of [129, 200_000]) expect(await read(depth)).toMatchObject(naming(400, "128 levels"));
  }
});

test("the depth is adjustable, and brackets inside a JSON string do not count", async () => {
  const shallow = body.json({ depth: 1 });
  expect(await outcome(shallow, "/", { json: ['\\"[[{{'] })).toEqual({ body: ['\\"[[{{'] });
  expect(await outcome(shallow, "/", { json: ["\\", []] })).toMatchObject(naming(400, "1 "));
});

test("a query may have 1,000 keys", async () => {
  const url = (count) => `/?${"a=1&".repeat(count)}`;
  expect((await outcome(query.int("a").list(), url(1000))).a).toHaveLength(1000);
  expect(await outcome(query.int("a"), url(1001))).toMatchObject(naming(400, "1000 keys"));
  expect(() => request("GET", url(1001)).query).toThrow("limit of 1000 keys");
  expect(await outcome(query.int("a"), url(3), { limits: { queryKeys: 2 } })).toMatchObject(
    naming(400, "2 keys"),
  );
});

test("a limit that is not a number is refused at once", () => {
  expect(() => body.json({ limit: "1mb" })).toThrow('The limit "limit" must be a number');
  expect(() => toFetch(() => "", { limits: { body: Number.NaN } })).toThrow(
    'The limit "body" must be a number',
  );
});

test("a form may have 20,000 keys, which may make as many groups", async () => {
  const read = (text, options, init) => outcomeOfBody(body.form(options), TYPES.form, text, init);
  const keys = (count, tail) => Array.from({ length: count }, (_, at) => `k${at}${tail}=x`).join("&");
  expect(Object.keys((await read(keys(20_000, "[999]"))).body)).toHaveLength(20_000);
  expect(await read(keys(20_001, "[999]"))).toMatchObject(naming(413, "20000 keys"));
  expect(await read(keys(200, ".a".repeat(127)))).toMatchObject(naming(413, "20000 groups"));
  expect(await read(keys(200, "[]".repeat(127)))).toMatchObject(naming(413, "20000 groups"));
  expect(await read(keys(3, ""), { keys: 2 })).toMatchObject(naming(413, "2 keys"));
  expect(await read(keys(3, ""), {}, { limits: { formKeys: 2 } })).toMatchObject(naming(413, "2 keys"));
});

test("the text of a multipart form has the limit of a form, and its files that of a multipart body", async () => {
  const sent = (value) => {
    const form = new FormData();
    form.append("a", value);
    return outcome(body.form(z.any()), "/", { body: form, limits: { body: 5 } });
  };
  expect(await sent("123456")).toMatchObject(naming(413, "5 bytes"));
  expect((await sent(new File(["123456"], "a"))).body.a.size).toBe(6);
});

test("a body in chunks of one byte arrives whole, in an array of its own size", async () => {
  const bytes = Uint8Array.from({ length: 1000 }, (_, at) => at);
  for (const headers of [{}, { "content-length": "1000" }]) {
    const chunks = ReadableStream.from(Array.from(bytes, (byte) => Uint8Array.of(byte)));
    const given = await outcome(body.bytes(), "/", { body: chunks, headers });
    expect(new Uint8Array(given.body.buffer)).toEqual(bytes);
  }
});

test("a problem document stays small however long the keys at fault are", async () => {
  const key = "k".repeat(500_000);
  const lists = z.record(z.string(), z.array(z.string()));
  for (const rejection of [
    await outcome(body.json(lists), "/", { json: { [key]: Array(100).fill(0) } }),
    await outcome(body.json(z.strictObject({})), "/", { json: { [key]: 0 } }),
    await outcomeOfBody(body.form(), TYPES.form, `${key}=1&${key}.a=2`),
  ]) {
    expect(rejection.detail).toMatch(/not valid|both as a value/);
    expect(JSON.stringify(rejection).length).toBeLessThan(30_000);
  }
});

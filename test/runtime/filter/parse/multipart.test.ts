import { body, json, POST, path } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";
import { inline, outcomeOfBody } from "../../../support/cases.ts";

const TYPE = "multipart/form-data; boundary=B";
const onePart = (headers, content = "x") => `--B\r\n${headers}\r\n\r\n${content}\r\n--B--\r\n`;
const named = (parameters) => `Content-Disposition: form-data; ${parameters}`;
const read = (content, type = TYPE) => outcomeOfBody(body.multipart(), type, content);

describe.each(adapters)("%s", (_name, client) => {
  test("fields and files arrive as a browser sent them", async () => {
    const form = new FormData();
    form.append("tag", "é");
    form.append("tag", "");
    form.append('__proto__ "a"', "a\r\nb");
    form.append(
      "photo",
      new Blob([new Uint8Array([0, 255, 13, 10])], { type: "image/png" }),
      'a\\b; "é".png',
    );
    const shown = async ([name, value]) =>
      typeof value === "string"
        ? [name, value]
        : [name, value.name, value.type, [...new Uint8Array(await value.arrayBuffer())]];
    const send = await client(
      inline([
        [POST, path()],
        body.multipart(),
        async ({ body }) => json(await Promise.all([...body].map(shown))),
      ]),
    );
    const encoded = new Response(form);
    const headers = Object.fromEntries(encoded.headers);
    const response = await send("POST", "/", { headers, body: Buffer.from(await encoded.arrayBuffer()) });
    expect(response.json()).toEqual(await Promise.all([...form].map(shown)));
  });
});

test("letter case does not matter in types and in the names of parameters", async () => {
  const content = onePart("CONTENT-DISPOSITION: Form-Data; Name=a; FileName=b.txt");
  expect((await read(content, 'Multipart/Form-Data; Boundary="B"')).body.get("a").name).toBe("b.txt");
});

test.each([
  ['filename="a \\"b\\".txt"', 'a "b".txt'],
  ['filename="100%.txt"', "100%.txt"],
  ['filename=""', ""],
  [`filename="=?utf-8?B?w6k=?="; filename*=utf-8''%C3%A9`, "é"],
])("%s names the file %j", async (parameter, name) => {
  expect((await read(onePart(named(`name="a"; ${parameter}`)))).body.get("a").name).toBe(name);
});

test("a byte-order mark does not cost the first field", async () => {
  expect((await read(`\ufeff${onePart(named("name=a"))}`)).body.get("a")).toBe("x");
});

test("a field is decoded from its own charset", async () => {
  const content = onePart(`${named("name=a")}\r\nContent-Type: text/plain; charset=iso-8859-1`, "é");
  expect((await read(Buffer.from(content, "latin1"))).body.get("a")).toBe("é");
});

test.each([
  ["another type", "", "text/plain", 415, "must be multipart/form-data"],
  ["no boundary", "", "multipart/form-data", 400, "must name its boundary"],
  ["no body", "", TYPE, 400, "The body is empty"],
  ["no end", onePart(named("name=a")).slice(0, -8), TYPE, 400, "malformed"],
  ["bare line feeds", onePart(named("name=a")).replaceAll("\r", ""), TYPE, 400, "must end in CRLF"],
  ["a part without a name", onePart(named("filename=a")), TYPE, 400, "has no name"],
  [
    "a field that is not UTF-8",
    Buffer.from(onePart(named("name=a"), "é"), "latin1"),
    TYPE,
    400,
    '"a" is not valid',
  ],
  [
    "an encoded part",
    onePart(`${named("name=a")}\r\nContent-Transfer-Encoding: base64`),
    TYPE,
    415,
    "base64",
  ],
])("a form with %s is refused with the cause", async (_name, content, type, status, cause) => {
  expect(await read(content, type)).toMatchObject({ status, detail: expect.stringContaining(cause) });
});

import fc from "fast-check";
import { body, json, POST, path } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";
import { inline, outcome, outcomeOfBody } from "../../../support/cases.ts";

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
  [
    "no empty line after a part's headers",
    `--B\r\n${named("name=a")}\r\nhttp://a\r\n--B--`,
    TYPE,
    400,
    "an empty line",
  ],
  ["another boundary", onePart(named("name=a")), "multipart/form-data; boundary=C", 400, "its boundary"],
  ["a name that is not closed", onePart(named('name="a')), TYPE, 400, "cannot be read"],
  ["a part with two names", onePart(`${named("name=a")}\r\n${named("name=b")}`), TYPE, 400, "two names"],
  ["no end", onePart(named("name=a")).slice(0, -8), TYPE, 400, "malformed"],
  ["bare line feeds", onePart(named("name=a")).replaceAll("\r", ""), TYPE, 400, "must end in CRLF"],
  [
    "one bare line feed",
    onePart(named("name=a"), `x\r\n--B\n${named("name=b")}\r\n\r\ny`),
    TYPE,
    400,
    "must end in CRLF",
  ],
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

const part = (headers, content) => `--B\r\n${headers}\r\n\r\n${content}\r\n`;

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    [
      "a _charset_ field names the charset of the others and of their names",
      `${part(named('name="é"'), "café")}${part(named('name="_charset_"'), "iso-8859-1")}`,
      [
        ["é", "café"],
        ["_charset_", "iso-8859-1"],
      ],
    ],
    [
      "a header may be folded",
      part('Content-Disposition: form-data;\r\n\tname="a";\r\n filename="b"', "x"),
      [["a", "file b"]],
    ],
    [
      "a name may end in a backslash",
      part(named('name="a\\"; filename="b\\"'), "x") + part(named('name="c\\"'), "y"),
      [
        ["a\\", "file b\\"],
        ["c\\", "y"],
      ],
    ],
    [
      "a part may have no body",
      `--B\r\n${named("name=a")}\r\n\r\n--B\r\n${named("name=b")}\r\n${part(named("name=c"), "x")}`,
      [
        ["a", ""],
        ["b", ""],
        ["c", "x"],
      ],
    ],
    [
      "a line that only starts like the boundary is content",
      part(named("name=a"), "x\r\n--Bb\r\n--B--x"),
      [["a", "x\r\n--Bb\r\n--B--x"]],
    ],
    [
      "a preamble and padding are skipped",
      `Hello\r\n--B \t\r\n${named("name=a")}\r\n\r\nx\r\n`,
      [["a", "x"]],
    ],
    ["a form may have no fields", "", []],
  ])("%s", async (_rule, parts, expected) => {
    const shown = ({ body }) =>
      json([...body].map(([name, value]) => [name, value.name ? `file ${value.name}` : value]));
    const send = await client(inline([[POST, path()], body.multipart(), shown]));
    const init = {
      headers: { "content-type": TYPE },
      body: Buffer.from(`${parts}--B--\r\nEpilogue`, "latin1"),
    };
    expect((await send("POST", "/", init)).json()).toEqual(expected);
  });
});

test("any FormData from fetch arrives as it was", async () => {
  const unit = fc.constantFrom(...'a é \\ " ; = % - -- \r\n [ ] . \t 😀 name= '.split(" "), " ");
  const text = fc.string({ unit, minLength: 1, maxLength: 6 }).filter(Boolean);
  const arrives = async (entries) => {
    const form = new FormData();
    for (const [name, value, filename] of entries)
      form.append(name, filename ? new File([value], filename) : value);
    const shown = async ([name, value]) => [
      name,
      value.name ? await value.text() : value,
      value.name ?? null,
    ];
    const given = await outcome(body.multipart(), "/", { body: form });
    expect(await Promise.all([...given.body].map(shown))).toEqual(entries);
  };
  const forms = fc.array(fc.tuple(text, text, fc.option(text, { freq: 2 })), { minLength: 1, maxLength: 4 });
  await fc.assert(fc.asyncProperty(forms, arrives), { seed: 7, numRuns: 100 });
});

import { request } from "routecase";
import { expect, test } from "vitest";
import { generated, tableOf } from "./run.js";

const FILE = `use uuid::Uuid;

/
  [lang: String]
  shelves
    GET -> Books::Index
  books
    GET Books::Index
      [tag: Vec<String>]
    {slug: String}
      GET Books::BySlug
    {id: u32}
      ANY Books::Other
      GET Books::Show
      head Books::Probe
      cover
        PUT Admin::Covers::Set
    [page: Option<usize>]
    neué
      GET Books::New
        [copies: u8]
`;

const load = async (text) => {
  const { code, stdout, stderr } = await generated(text);
  expect([code, stderr]).toEqual([0, ""]);
  return tableOf(stdout);
};

test.each([
  ["GET", "/books?lang=nl&tag=a&tag=b", { name: "Books.Index", values: { lang: "nl", tag: ["a", "b"] } }],
  ["GET", "/books/emma?page=2", { name: "Books.BySlug", values: { slug: "emma", page: 2 } }],
  ["GET", "/books/7?tag=a", { name: "Books.Show", values: { id: 7 } }],
  ["HEAD", "/books/7", { name: "Books.Probe", values: { id: 7 } }],
  ["POST", "/books/7", { name: "Books.Other", values: { id: 7 } }],
  ["PUT", "/books/7/cover?lang=nl", { name: "Admin.Covers.Set", values: { id: 7, lang: "nl" } }],
  ["GET", "/books/neué", { name: "Books.New", values: {} }],
])("%s %s finds the narrowest action, with the query params above it", async (method, url, parsed) => {
  expect((await load(FILE)).parse(request(method, url))).toEqual(parsed);
});

test("a bad query does not hand a literal's request to a param", async () => {
  expect((await load(FILE)).parse(request("GET", "/books/neué?copies=x")).rejection.status).toBe(400);
});

test("a generated table redirects and makes links", async () => {
  const table = await load(FILE);
  expect(table.parse(request("GET", "/shelves?lang=nl")).location).toBe("/books?lang=nl");
  expect(table.href.Admin.Covers.Set({ id: 7, page: 2 })).toBe("/books/7/cover?page=2");
});

const UUID = "3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b";

test.each([
  ["String &str", "a.b", "a.b"],
  ["i8 i16 i32 i64 isize u8 u16 u32 u64 usize", "7", 7],
  ["i128 u128 bigint", "18446744073709551616", 2n ** 64n],
  ["f32 f64", "1.5", 1.5],
  ["bool", "true", true],
  ["char", "😀", "😀"],
  ["Uuid uuid::Uuid", UUID, UUID],
  ["dateTime chrono::DateTime<Utc> OffsetDateTime", "2024-02-29T10:00:00Z", new Date("2024-02-29T10:00Z")],
  ["NaiveDate chrono::NaiveDate", "2024-02-29", new Date("2024-02-29")],
])("the types %s are read in either letter case", async (types, text, v) => {
  for (const type of `${types} ${types.toLowerCase()} ${types.toUpperCase()}`.split(" ")) {
    const table = await load(`/\n  {v: ${type}}\n    GET A`);
    expect(table.parse(request("GET", `/${text}`)).values).toEqual({ v });
    expect(table.parse(request("GET", "/other")).name).toBe(/str/i.test(type) ? "A" : "unmatched");
  }
});

const indented = (change) => FILE.replace(/^ +/gm, change);

test.each([
  ["tabs", indented((spaces) => "\t".repeat(spaces.length / 2))],
  ["four spaces", indented("$&$&")],
  ["a tab for each four spaces", indented((spaces) => spaces.replaceAll("    ", "\t"))],
  ["a tab for each eight spaces", indented((spaces) => spaces.replaceAll("        ", "\t"))],
  ["no-break spaces", indented((spaces) => "\u00a0".repeat(spaces.length))],
  ["every line indented", FILE.replace(/^/gm, "   ")],
  ["CRLF", FILE.replaceAll("\n", "\r\n")],
  ["CR", FILE.replaceAll("\n", "\r")],
  ["a BOM", `\uFEFF${FILE}`],
  ["UTF-16LE", Buffer.from(`\uFEFF${FILE}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\uFEFF${FILE}`, "utf16le").swap16()],
  ["UTF-16 without a BOM", Buffer.from(FILE, "utf16le")],
  ["blank lines", FILE.replaceAll("\n", "\n\n \t\n")],
  ["trailing spaces", FILE.replaceAll("\n", " \t \n")],
  ["no last line end", FILE.trimEnd()],
  ["comments", `# Books\n${FILE.replaceAll("\n", " // note\n")}`],
  ["a use over several lines", `pub use a::{\n  b::{c, d},\n  e,\n};\n${FILE}`],
  ["other spacing", FILE.replaceAll(": ", " :").replaceAll(" -> ", "->")],
])("a file with %s gives the same module", async (_, content) => {
  expect(await generated(content)).toEqual({ ...(await generated(FILE)), code: 0 });
});

test("a literal stays text in the generated code", async () => {
  const literal = '");throw`1`;("\\';
  const table = await load(`/\n  ${literal}\n    GET A\n    POST -> A`);
  expect(table.parse(request("GET", `/${encodeURIComponent(literal)}`)).name).toBe("A");
});

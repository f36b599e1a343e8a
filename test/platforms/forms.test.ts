// Forms and uploads as a real browser, axios and curl send them.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import axios from "axios";
import { body, cookie, GET, json, negotiate, POST, path, query } from "routecase";
import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { listen } from "../support/adapters.ts";
import { inline } from "../support/cases.ts";
import { usingChromium } from "./browser.ts";

const described = z.file().transform(async (file) => `${file.name}: ${await file.text()}`);

const Order = z.object({
  name: z.string(),
  note: z.string().optional(),
  age: z.coerce.number().optional(),
  mail: z.email().optional(),
  tags: z.array(z.string()).optional(),
  rows: z.array(z.object({ n: z.string(), q: z.coerce.number().optional() })).optional(),
  "hub.mode": z.string().optional(),
  photos: z.array(described).optional(),
  manual: described.optional(),
});

const search = query
  .int("id")
  .list()
  .and(query.flag("draft"))
  .and(query.dateTime("at").optional())
  .and(query.string("q").optional());

const serving = async (markup = "", charset = "utf-8") => {
  const page = new Response(markup, { headers: { "content-type": `text/html; charset=${charset}` } });
  const routes = inline(
    [[GET, path()], () => page.clone()],
    [[GET, path("order")], query.schema(Order), ({ query }) => json(query)],
    [[POST, path("order")], body.form(Order).or(body.json(Order)), ({ body }) => json(body)],
    [
      [POST, path("parts")],
      body.multipart(),
      ({ body }) => json([...body].map(([key, value]) => [key, value.name ?? value])),
    ],
    [[GET, path("search")], search, (values) => json(values)],
    [[GET, path("type")], negotiate(["application/json", "text/html"]), ({ type }) => type],
    [[GET, path("cookie")], cookie.string("a").and(cookie.string("b")), (values) => json(values)],
  );
  return (await listen(routes)).url;
};

describe("Chromium", () => {
  const visit = usingChromium();

  const submit = async (attributes, fields, { charset, fill } = {}) => {
    const page = await visit(
      await serving(`<form ${attributes}>${fields}<button>Send</button></form>`, charset),
    );
    await fill?.(page);
    const answered = page.waitForResponse((response) => response.request().isNavigationRequest());
    await page.getByText("Send").click();
    return JSON.parse(await (await answered).text());
  };

  const MULTIPART = "method=post enctype=multipart/form-data";
  const FIELDS = `<input name=name value="Zoë & 50%"><input name=age type=number><input name=mail type=email>
    <select name=tags multiple><option selected>a,b<option>c</select><input name=hub.mode value=go>
    <input name="rows[0][n]" value=a><input name="rows[0][q]"><input name="rows[2][n]" value=c><input name="rows[2][q]" value=0>`;

  test.each(["method=get", "method=post", MULTIPART])(
    "a form with %s gives what was filled in",
    async (how) => {
      expect(await submit(`action=/order ${how}`, FIELDS)).toEqual({
        name: "Zoë & 50%",
        tags: ["a,b"],
        "hub.mode": "go",
        rows: [{ n: "a" }, { n: "c", q: 0 }],
      });
    },
  );

  test("a chosen file arrives, and a file input that was left alone is absent", async () => {
    const fields = "<input name=name><input type=file name=photos multiple><input type=file name=manual>";
    const file = { name: 'é "1".txt', mimeType: "text/plain", buffer: Buffer.from("--\r\n") };
    const fill = (page) => page.setInputFiles("[name=photos]", file);
    expect(await submit(`action=/order ${MULTIPART}`, fields, { fill })).toEqual({
      name: "",
      photos: ['é "1".txt: --\r\n'],
    });
  });

  test("names keep their backslashes and quotes", async () => {
    const fields = String.raw`<input type=file name="a\"><input name="b\\c"><input name='d\"; e'>`;
    expect(await submit(`action=/parts ${MULTIPART}`, fields)).toEqual([
      ["a\\", ""],
      ["b\\\\c", ""],
      ['d\\"; e', ""],
    ]);
  });

  test.each(["method=post", MULTIPART])(
    "a Latin-1 page's form with %s is read by its _charset_",
    async (how) => {
      const fields = '<input name=name value="caf&eacute; &euro;"><input type=hidden name=_charset_>';
      expect(await submit(`action=/order ${how}`, fields, { charset: "iso-8859-1" })).toEqual({
        name: "café €",
      });
    },
  );

  test("a checkbox is a flag, a page is negotiated as HTML, and a script's cookies are read", async () => {
    expect(await submit("action=/search", "<input type=checkbox name=draft checked>")).toEqual({
      id: [],
      draft: true,
    });
    const page = await visit(`${await serving()}/type`);
    expect(await page.locator("body").textContent()).toBe("text/html");
    const cookies = `document.cookie = 'a="x=="'; document.cookie = "b=é"; fetch("/cookie").then((got) => got.json())`;
    expect(await page.evaluate(cookies)).toEqual({ a: "x==", b: "é" });
  });
});

describe("axios", () => {
  const ORDER = { name: "Zoë & 50%", tags: ["a"], rows: [{ n: "a", q: 1 }, { n: "b" }] };
  const client = async () => axios.create({ baseURL: await serving(), proxy: false });

  test.each([false, true, null])("params arrive with indexes: %s", async (indexes) => {
    const api = await client();
    const get = async (url, params) => (await api.get(url, { params, paramsSerializer: { indexes } })).data;
    const params = { id: [4, 9], draft: true, at: new Date(0), q: "a+b [c]" };
    expect(await get("/search", params)).toEqual({ ...params, at: "1970-01-01T00:00:00.000Z" });
    expect(await get("/order", ORDER)).toEqual(ORDER);
  });

  test.each(["application/json", "application/x-www-form-urlencoded", "multipart/form-data"])(
    "an object arrives as %s",
    async (type) => {
      expect(
        (await (await client()).post("/order", ORDER, { headers: { "content-type": type } })).data,
      ).toEqual(ORDER);
    },
  );

  test("a FormData arrives with its file, and JSON is negotiated", async () => {
    const api = await client();
    const form = new FormData();
    form.append("name", "Ada");
    form.append("photos[]", new File(["x"], "é.txt"));
    expect((await api.post("/order", form)).data).toEqual({ name: "Ada", photos: ["é.txt: x"] });
    expect((await api.get("/type")).data).toBe("application/json");
  });
});

test("curl's queries, forms, uploads and compressed bodies arrive", async () => {
  const url = await serving();
  const cwd = mkdtempSync(join(tmpdir(), "curl-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, "é.txt"), "x\r\n");
  writeFileSync(join(cwd, "order.gz"), gzipSync('{"name":"Ada"}'));
  const curl = async (target, ...args) =>
    JSON.parse(
      (await promisify(execFile)("curl", ["-gsS", "--noproxy", "*", ...args, url + target], { cwd })).stdout,
    );

  expect(await curl("/search?id[]=4&id[]=9&draft&q=50%off")).toEqual({
    id: [4, 9],
    draft: true,
    q: "50%off",
  });
  expect(await curl("/order", "-d", "name=é 50%", "-d", "rows[][n]=tyre")).toEqual({
    name: "é 50%",
    rows: [{ n: "tyre" }],
  });
  expect(await curl("/order", "-F", "name=Zoë", "-F", "age=", "-F", "manual=@é.txt")).toEqual({
    name: "Zoë",
    manual: "é.txt: x\r\n",
  });
  const gzip = [
    "-H",
    "Content-Encoding: gzip",
    "-H",
    "Content-Type: application/json",
    "--data-binary",
    "@order.gz",
  ];
  expect(await curl("/order", ...gzip)).toEqual({ name: "Ada" });
  expect(await curl("/cookie", "-b", 'a="x=="; b=7')).toEqual({ a: "x==", b: "7" });
});

import { randomBytes } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ANY, answerOf, GET, merge, P, path, request, rest, router, unmatched } from "routecase";
import { files } from "routecase/node";
import { afterAll, describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";

const top = mkdtempSync(join(tmpdir(), "routecase-files-"));
const dir = join(top, "public");
const large = randomBytes(300_000);
const tree = {
  "secret.txt": "SECRET",
  "public-old/secret.txt": "SECRET",
  "public/.env": "SECRET",
  "public/.git/config": "SECRET",
  "public/index.html": "home",
  "public/ten.txt": "0123456789",
  "public/empty.txt": "",
  "public/a b/é%.CSS": "css",
  "public/docs/index.html": "docs",
  "public/app.js": "js",
  "public/favicon.ico": "ico",
  "public/x.constructor": "odd",
  "public/html": "bare",
  "public/large.bin": large,
};
for (const [name, content] of Object.entries(tree)) {
  mkdirSync(dirname(join(top, name)), { recursive: true });
  writeFileSync(join(top, name), content);
}
const links = {
  out: "../secret.txt",
  up: "..",
  old: "../public-old",
  env: ".env",
  loop: "loop",
  "in.txt": "ten.txt",
};
for (const [name, target] of Object.entries(links)) symlinkSync(target, join(dir, name));
symlinkSync("public", join(top, "current"));
afterAll(() => rmSync(top, { recursive: true }));

const routesOf = (options, from = dir) =>
  router()
    .with([ANY, path("s", rest())], files(from, options))
    .with(P._, unmatched)
    .exhaustive();

describe.each(adapters)("%s", (_name, client) => {
  const get = async (target, headers = {}, options = {}) =>
    (await client(routesOf(options)))("GET", target, { headers });

  test.each([
    ["/s/ten.txt", "text/plain; charset=utf-8", "0123456789"],
    ["/s/empty.txt", "text/plain; charset=utf-8", ""],
    ["/s/in.txt", "text/plain; charset=utf-8", "0123456789"],
    ["/s/a%20b/%C3%A9%25.CSS", "text/css; charset=utf-8", "css"],
    ["/s/app.js?v=2", "text/javascript; charset=utf-8", "js"],
    ["/s/favicon.ico", "image/x-icon", "ico"],
    ["/s/x.constructor", "application/octet-stream", "odd"],
    ["/s/html", "application/octet-stream", "bare"],
    ["/s/", "text/html; charset=utf-8", "home"],
    ["/s/docs/", "text/html; charset=utf-8", "docs"],
  ])("%s is served as %s", async (target, type, content) => {
    const { status, headers, text } = await get(target);
    expect([status, headers.get("content-type"), text]).toEqual([200, type, content]);
  });

  test("a large file and a large range arrive whole, and HEAD has the length", async () => {
    expect((await get("/s/large.bin")).bytes.equals(large)).toBe(true);
    expect(
      (await get("/s/large.bin", { range: "bytes=7-200000" })).bytes.equals(large.subarray(7, 200_001)),
    ).toBe(true);
    const { status, headers, text } = await (await client(routesOf()))("HEAD", "/s/large.bin");
    expect([status, headers.get("content-length"), text]).toEqual([200, "300000", ""]);
  });

  test("a directory gets its slash, and one without an index is a 404", async () => {
    const { status, headers } = await get("/s/docs?a=1");
    expect([status, headers.get("location")]).toEqual([301, "./docs/?a=1"]);
    expect((await get("/s/a%20b/")).status).toBe(404);
    expect((await get("/s/docs/", {}, { index: false })).status).toBe(404);
  });

  test.each(
    [
      ...[
        "../secret.txt",
        "%2e%2e/secret.txt",
        "..%2fsecret.txt",
        "%2e%2e%2fsecret.txt",
        "%252e%252e/secret.txt",
      ],
      ...[
        "..\\secret.txt",
        "..%5csecret.txt",
        "docs%2f..%2f..%2fsecret.txt",
        "ten.txt%00",
        "ten.txt%00.html",
      ],
      ...[
        `/${top}/secret.txt`,
        encodeURIComponent(`${top}/secret.txt`),
        "out",
        "up/secret.txt",
        "old/secret.txt",
      ],
      ...[".env", "%2eenv", ".git/config", "env", "loop", "ten.txt/more", "x".repeat(300), "missing"],
    ].map((name) => [name.replaceAll(top, "TOP").slice(0, 40), name]),
  )("/s/%s is a 404", async (_shown, name) => {
    expect((await get(`/s/${name}`)).status).toBe(404);
    expect((await get(`/s/${name}`, { accept: "text/html" }, { fallback: "index.html" })).text).not.toContain(
      "SECRET",
    );
  });

  test("dotfiles are served when asked for, and still nothing outside", async () => {
    expect((await get("/s/.env", {}, { dotfiles: true })).status).toBe(200);
    for (const name of ["..%2fsecret.txt", "out", "up/secret.txt"])
      expect((await get(`/s/${name}`, {}, { dotfiles: true })).status).toBe(404);
  });

  test("the fallback answers for pages, not for missing assets", async () => {
    const options = { fallback: "index.html", cacheControl: (file) => `for=${file}` };
    const page = await get("/s/cars/7", {}, options);
    expect([page.text, page.headers.get("cache-control")]).toEqual(["home", "for=index.html"]);
    expect((await get("/s/gone.js", { accept: "*/*" }, options)).status).toBe(404);
    const dotted = await get("/s/users/a.b", { accept: "text/html" }, options);
    expect([dotted.text, dotted.headers.get("vary")]).toEqual(["home", "Accept"]);
  });

  test.each([
    ["abc", 200, null, "0123456789"],
    ["bytes=-3", 206, "bytes 7-9/10", "789"],
    ["bytes=5-99", 206, "bytes 5-9/10", "56789"],
    ["bytes=10-", 416, "bytes */10", expect.stringContaining("10 bytes")],
    ["bytes=0-0", 206, "bytes 0-0/10", "0"],
    ["bytes=-99", 206, "bytes 0-9/10", "0123456789"],
    ["bytes=0-1,2-3", 206, "bytes 0-3/10", "0123"],
    ["bytes=0-1,5-6", 200, null, "0123456789"],
    ["bytes=a-b", 200, null, "0123456789"],
    ["lines=99-", 200, null, "0123456789"],
  ])("Range: %s is a %i", async (range, ...expected) => {
    const { status, headers, text } = await get("/s/ten.txt", { range });
    expect([status, headers.get("content-range"), text]).toEqual(expected);
  });

  test("validators decide between 304, 412, a range and the whole", async () => {
    const { headers } = await get("/s/ten.txt");
    const [etag, date, range] = [headers.get("etag"), headers.get("last-modified"), "bytes=0-1"];
    const past = new Date(0).toUTCString();
    for (const [sent, status] of [
      [{ "if-none-match": etag, range }, 304],
      [{ "if-modified-since": date }, 304],
      [{ "if-modified-since": past }, 200],
      [{ "if-modified-since": "9999" }, 200],
      [{ "if-none-match": '"other"', "if-modified-since": date }, 200],
      [{ "if-match": etag }, 200],
      [{ "if-match": `W/${etag}` }, 412],
      [{ "if-unmodified-since": past }, 412],
      [{ "if-range": etag, range }, 206],
      [{ "if-range": date, range }, 206],
      [{ "if-range": `W/${etag}`, range }, 200],
    ])
      expect((await get("/s/ten.txt", sent)).status, JSON.stringify(sent)).toBe(status);
  });

  test("another method is a 405, and a missing file lets merge go on", async () => {
    const send = await client(merge(routesOf(), (req) => (req.method === "GET" ? "next" : unmatched(req))));
    const { status, headers } = await send("POST", "/s/ten.txt");
    expect([status, headers.get("allow")]).toEqual([405, "GET, HEAD"]);
    expect((await send("GET", "/s/missing")).text).toBe("next");
  });

  test("the directory may be a URL and a link", async () => {
    const send = await client(routesOf({}, pathToFileURL(join(top, "current"))));
    expect((await send("GET", "/s/app.js")).text).toBe("js");
  });

  test.each([
    [routesOf({}, join(top, "typo")), "cannot find the directory"],
    [routesOf({ fallback: "typo.html" }), "cannot find the fallback"],
    [
      router()
        .with([GET, path("s", "a")], files(dir))
        .otherwise(unmatched),
      "ends in rest()",
    ],
  ])("a slip in the set-up goes to onError (%#)", async (routes, message) => {
    const onError = vi.fn();
    expect((await (await client(routes, { onError }))("GET", "/s/a")).status).toBe(500);
    expect(onError.mock.calls[0][0].message).toContain(message);
  });
});

test("a file that shrinks while it is sent fails the stream, and gets another ETag", async () => {
  writeFileSync(join(dir, "shrinks.bin"), large);
  const ask = () => answerOf(routesOf()(request("GET", "/s/shrinks.bin")));
  const answer = await ask();
  const reader = answer.body.getReader();
  await reader.read();
  truncateSync(join(dir, "shrinks.bin"), 10);
  await expect(reader.read()).rejects.toThrow("changed while it was being sent");
  expect((await ask()).header("etag")).not.toBe(answer.header("etag"));
});

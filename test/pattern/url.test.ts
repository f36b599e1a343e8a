import fc from "fast-check";
import { ANY, DELETE, GET, header, json, POST, param, path, rest } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../support/adapters.ts";
import { inline, tables } from "../support/cases.ts";

describe.each(adapters)("%s", (_adapter, client) => {
  describe.each(tables)("%s", (_table, table) => {
    const routes = table(
      ...["café", "about", "a b", "a%20b"].map((literal) => [[GET, path(literal)], () => literal]),
      [[GET, path("keys", param.string("k"))], ({ k }) => k],
      [[GET, path("n", param.int("n"))], ({ n }) => json(n)],
      [[GET, path("a")], () => json("né", { status: 201, headers: { "x-kind": "a" } })],
      [[POST, path("b")], () => "b"],
      [[DELETE, path("t", param.string("id"))], header.string("x-key"), () => 204],
    );
    const get = async (target) => (await client(routes))("GET", target);

    test.each([
      ["/caf%C3%A9", "café"],
      ["/%61bout", "about"],
      ["/a%20b", "a b"],
      ["/a%2520b", "a%20b"],
      ["/keys/a%2Fb", "a/b"],
      ["/keys/c++", "c++"],
      ["/keys/a;b.png", "a;b.png"],
      ["/keys/a%3Fb?c", "a?b"],
      ["/about/", "about"],
      ["/x/../about", "about"],
      ["/../%2E/x/%2e%2E/about", "about"],
      ["/n/0", "0"],
      ["/n/-1", "-1"],
      ["/n/007", "7"],
    ])("%s is read as %s", async (target, text) => {
      expect(await get(target)).toMatchObject({ status: 200, text });
    });

    test.each(["/keys/100%", "/keys/%E9", "/keys/%ED%A0%80", "/nowhere/%zz"])(
      "%s is a 400",
      async (target) => {
        const response = await get(target);
        expect(response.json()).toMatchObject({ status: 400, detail: expect.stringMatching(/malformed/) });
      },
    );

    test.each([
      ..."//about /about// /About /zzz /keys/ /keys%2Fa".split(" "),
      ...["1e3", "0x10", "%20", "1.0", "Infinity", "9007199254740993"].map((text) => `/n/${text}`),
    ])("%s is a 404", async (target) => {
      expect((await get(target)).status).toBe(404);
    });

    test("a param does not match the root", async () => {
      const send = await client(table([[GET, path(param.string("id"))], () => "id"]));
      expect((await send("GET", "/")).status).toBe(404);
    });

    test("a wrong method on a known path is 405, with GET and HEAD in Allow", async () => {
      const { status, headers } = await (await client(routes))("POST", "/a");
      expect([status, headers.get("allow")]).toEqual([405, "GET, HEAD"]);
    });

    test("a wrong method is 405 even where the right one's guard would refuse", async () => {
      const { status, headers } = await (await client(routes))("PUT", "/t/1");
      expect([status, headers.get("allow")]).toEqual([405, "DELETE"]);
    });

    test("OPTIONS on a known path is 204 with Allow", async () => {
      const { status, headers, text } = await (await client(routes))("OPTIONS", "/b");
      expect([status, headers.get("allow"), text]).toEqual([204, "POST", ""]);
    });

    test("HEAD gets the status, headers and length of GET, and no body", async () => {
      const { status, headers, text } = await (await client(routes))("HEAD", "/a");
      expect([status, headers.get("x-kind"), headers.get("content-length"), text]).toEqual([
        201,
        "a",
        "5",
        "",
      ]);
    });
  });

  test("any path is read as the URL standard reads it, or is a clear 400", async () => {
    const send = await client(inline([[ANY, path(rest("all"))], ({ all }) => json(all)]));
    const unit = fc.constantFrom(
      ..."/ / / . .. %2e %2E %2F %5C \\ % %25 %C3 %A9 %C3%A9 %00 a + ; :".split(" "),
    );
    const agrees = async (written) => {
      const segments = new URL(`http://localhost/${written}`).pathname.replace(/\/$/, "").split("/").slice(1);
      let expected = { status: 400, detail: "The path has a malformed percent-escape" };
      try {
        expected = segments.map(decodeURIComponent);
      } catch {}
      expect((await send("GET", `/${written}`)).json()).toMatchObject(expected);
    };
    await fc.assert(fc.asyncProperty(fc.string({ unit, maxLength: 8 }), agrees), { seed: 2, numRuns: 400 });
  });
});

// A library that is built on routecase may bring its own copy, with its own ts-pattern.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import * as ours from "routecase";
import { beforeAll, describe, expect, test } from "vitest";
import { adapters } from "../support/adapters.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const { ANY, GET, P, POST, json, match, mount, param, path, rest, router, unmatched } = ours;

let theirs = {};
beforeAll(async () => {
  mkdirSync(join(root, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, ".tmp", "copy-"));
  const outfile = join(folder, "copy.mjs");
  await build({
    entryPoints: [join(root, "src/index.ts")],
    bundle: true,
    minify: true,
    format: "esm",
    outfile,
  });
  theirs = await import(pathToFileURL(outfile).href);
  expect(theirs.match).not.toBe(match);
  return () => rmSync(folder, { recursive: true });
});

const ways = {
  inline: (add) => (req) => add(match(req)).with(P._, unmatched).exhaustive(),
  router: (add) => add(router()).with(P._, unmatched).exhaustive(),
};

describe.each(adapters)("%s", (_name, client) => {
  describe.each(Object.entries(ways))("%s", (_way, routesOf) => {
    const guarded = (guard) => client(routesOf((cases) => cases.with([GET, path()], guard, () => "let in")));
    const token = { headers: { authorization: "Bearer t" } };

    test("another copy's rejection refuses, from a verifier, a filter or a chain", async () => {
      const guards = [
        ours.bearer(() => theirs.reject(403)),
        ours.filter(() => theirs.reject(403)),
        ours.filter(() => ({})).chainAsync(async () => theirs.reject(403)),
        theirs.bearer(() => ours.reject(403)),
      ];
      for (const guard of guards) expect((await (await guarded(guard))("GET", "/", token)).status).toBe(403);
    });

    test("a rejection of release 0.1, which has no mark, refuses too", async () => {
      class Rejection {
        status = 403;
        detail = undefined;
        errors = [];
        headers = {};
      }
      const send = await guarded(ours.bearer(() => new Rejection()));
      expect((await send("GET", "/", token)).status).toBe(403);
    });

    test("another copy's patterns, filters and replies work", async () => {
      const guard = ours.query.int("a").and(theirs.query.int("b")).and(theirs.body.json());
      const send = await client(
        routesOf((cases) =>
          cases
            .with([theirs.POST, path("cars", theirs.param.int("id"))], guard, (values) =>
              theirs.json(values, 201),
            )
            .with(
              [theirs.GET, theirs.path("cars", param.int("id"))],
              () => ours.html`<p>${theirs.html`<b>`}`,
            ),
        ),
      );
      const sent = { headers: { "content-type": "application/json" }, body: "[1]" };
      expect((await send("POST", "/cars/7?a=1&b=2", sent)).json()).toEqual({ id: 7, a: 1, b: 2, body: [1] });
      expect((await send("POST", "/cars/7?a=1&b=x", sent)).status).toBe(400);
      expect((await send("POST", "/cars/7?a=1&b=2", { ...sent, body: "[" })).status).toBe(400);
      expect((await send("POST", "/cars/x?a=1&b=2", sent)).status).toBe(404);
      expect((await send("GET", "/cars/7")).text).toBe("<p><b>");
      expect((await send("PUT", "/cars/7")).headers.get("allow")).toBe("GET, HEAD, POST");
    });

    test("another copy's routers and middleware can be mounted and merged", async () => {
      const inner = theirs
        .router()
        .with([theirs.GET, theirs.path("a")], (_values, _req, outer) => theirs.json(outer))
        .with(theirs.P._, theirs.unmatched)
        .exhaustive();
      const later = (req) =>
        match(req)
          .with([POST, path("a")], () => json("ours"))
          .otherwise(theirs.unmatched);
      const both = ours.merge(theirs.secureHeaders()(inner), later);
      const send = await client(
        routesOf((cases) => cases.with([ANY, path(param.int("org"), rest())], mount(both))),
      );
      const got = await send("GET", "/3/a");
      expect([got.json(), got.headers.get("x-frame-options")]).toEqual([{ org: 3 }, "SAMEORIGIN"]);
      expect((await send("POST", "/3/a")).json()).toBe("ours");
      expect((await send("PUT", "/3/a")).headers.get("allow")).toBe("GET, HEAD, POST");
    });
  });
});

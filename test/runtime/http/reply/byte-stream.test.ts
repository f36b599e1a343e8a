import { AsyncLocalStorage } from "node:async_hooks";
import { runInNewContext } from "node:vm";
import {
  filterAsync,
  GET,
  html,
  json,
  match,
  middleware,
  path,
  rest,
  router,
  sse,
  stream,
  text,
  toFetch,
  unmatched,
} from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";
import { gate } from "../../../support/wire.ts";

const store = new AsyncLocalStorage();
const scoped = middleware((req, next) => store.run(req.segments[0], next));

async function* names() {
  for (let count = 0; count < 3; count++) yield `${store.getStore()}`;
}

async function* each(...items) {
  yield* items;
}

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["a generator", names],
    ["stream", () => stream(names())],
    ["sse", () => sse(names())],
    ["a Response", () => new Response(names())],
  ])("%s runs in its own request's async context", async (_kind, handler) => {
    const send = await client(scoped(handler));
    const texts = await Promise.all(["ada", "bob"].map(async (name) => (await send("GET", `/${name}`)).text));
    expect(texts.map((all) => `${all.match(/ada|bob|undefined/g)}`)).toEqual(["ada,ada,ada", "bob,bob,bob"]);
  });

  test.each([
    [
      "router",
      router()
        .with([GET, path(rest())], names)
        .otherwise(unmatched),
    ],
    [
      "a guarded case",
      router()
        .with(
          [GET, path(rest())],
          filterAsync(async () => ({})),
          names,
        )
        .otherwise(unmatched),
    ],
    [
      "match",
      (req) =>
        match(req)
          .with([GET, path(rest())], names)
          .otherwise(unmatched),
    ],
  ])("a generator from %s keeps the context of a wrapper written by hand", async (_way, routes) => {
    const send = await client((req) => store.run("ada", () => routes(req)));
    expect((await send("GET", "/")).text).toBe("adaadaada");
  });

  const BINARY = "application/octet-stream";

  test.each([
    ["a Blob", () => new Blob(["é"], { type: "text/csv" }), "text/csv"],
    ["a File", () => new File(["é"], "a.png", { type: "image/png" }), "image/png"],
    ["a Blob without a type", () => new Blob(["é"]), BINARY],
    ["an ArrayBuffer", () => Uint8Array.of(0xc3, 0xa9).buffer, BINARY],
    ["a part of a buffer", () => new DataView(Uint8Array.of(1, 0xc3, 0xa9, 2).buffer, 1, 2), BINARY],
    ["bytes of another realm", () => runInNewContext("Uint8Array.of(0xc3, 0xa9)"), BINARY],
  ])("%s is sent with its type and length", async (_kind, handler, type) => {
    const { headers, text } = await (await client(handler))("GET", "/");
    expect([headers.get("content-type"), headers.get("content-length"), text]).toEqual([type, "2", "é"]);
  });

  const item = html`<li>${"<"}</li>`;

  test.each([
    ["an event's data", () => sse(each({ data: item })), "data: <li>&lt;</li>\n\n"],
    ["an event", () => sse(each(item)), "data: <li>&lt;</li>\n\n"],
    ["a member of JSON", () => json({ item }), '{"item":"<li>&lt;</li>"}'],
    ["a chunk", () => each(item, item), "<li>&lt;</li><li>&lt;</li>"],
    ["text", () => text(item), "<li>&lt;</li>"],
  ])("an html template as %s is its markup", async (_kind, handler, expected) => {
    expect((await (await client(handler))("GET", "/")).text.replaceAll(":\n\n", "")).toBe(expected);
  });
});

test("a generator that is cancelled cleans up in that context too", async () => {
  const cleaned = gate();
  async function* endless() {
    try {
      for (;;) yield "a";
    } finally {
      cleaned.open(store.getStore());
    }
  }
  await (await toFetch(scoped(endless))(new Request("http://localhost/ada"))).body.cancel();
  expect(await cleaned.opened).toBe("ada");
});

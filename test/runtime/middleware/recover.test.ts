import { bearer, GET, html, merge, POST, path, recover, redirect, text } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters } from "../../support/adapters.ts";
import { ask, inline } from "../../support/cases.ts";

const routes = inline(
  [[GET, path("private")], bearer(() => undefined), () => "in"],
  [[GET, path("broken")], () => Promise.reject(new Error("down"))],
  [[GET, path("own")], () => text("my own", 404)],
  [[POST, path("json")], async (_values, req) => text(await req.json())],
);
const pages = recover(async ({ status, cause }) => html`<h1>${status} ${cause?.message}</h1>`);

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["GET", "/nowhere", 404, "<h1>404 </h1>"],
    ["GET", "/%", 400, "<h1>400 </h1>"],
    ["POST", "/json", 400, "<h1>400 </h1>"],
    ["GET", "/own", 404, "my own"],
    ["OPTIONS", "/own", 204, ""],
  ])(
    "%s %s keeps its status, and gets the page only if it is a rejection",
    async (method, target, status, text) => {
      expect(await (await client(pages(routes)))(method, target)).toMatchObject({ status, text });
    },
  );

  test("a page keeps Allow and WWW-Authenticate, and has its own type", async () => {
    const send = await client(pages(routes));
    expect((await send("PUT", "/own")).headers.get("allow")).toBe("GET, HEAD");
    const { headers } = await send("GET", "/private");
    expect([headers.get("www-authenticate"), headers.get("content-type")]).toEqual([
      "Bearer",
      "text/html; charset=utf-8",
    ]);
  });

  test("a thrown error reaches the page as the cause of a 500, and onError once", async () => {
    const onError = vi.fn();
    const response = await (await client(pages(routes), { onError }))("GET", "/broken");
    expect(response).toMatchObject({ status: 500, text: "<h1>500 down</h1>" });
    expect(onError).toHaveBeenCalledOnce();
  });
});

test("a page may have a status of its own, and undefined leaves the rejection", async () => {
  const toLogin = recover(({ status }) => (status === 401 ? redirect("/login") : undefined))(routes);
  expect((await ask(toLogin, "GET", "/private")).status).toBe(302);
  expect((await ask(toLogin, "GET", "/nowhere")).header("content-type")).toBe("application/problem+json");
});

test("a miss with a page is still a miss to merge", async () => {
  const merged = merge(pages(routes), inline([[POST, path("own")], () => "later"]));
  expect((await ask(merged, "POST", "/own")).body).toBe("later");
  const answer = await ask(merged, "PUT", "/own");
  expect([answer.body, answer.header("allow")]).toEqual(["<h1>405 </h1>", "GET, HEAD, POST"]);
});

import { accepts, GET, mapAnswer, negotiate, path, pipe, recover, text } from "routecase";
import { describe, expect, test } from "vitest";
import { adapters } from "../../../support/adapters.ts";
import { inline, outcomeWith } from "../../../support/cases.ts";

const HTML = "text/html";
const JSON_TYPE = "application/json";
const page = negotiate([HTML, JSON_TYPE]);

test.each([
  [undefined, HTML],
  ["*/*", HTML],
  ["application/json, text/plain, */*", JSON_TYPE],
  ["text/html;q=0.5, application/json;q=0.9", JSON_TYPE],
  ["text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", HTML],
  ["*/*, text/html;q=0", JSON_TYPE],
  ["Application/*; charset=UTF-8", JSON_TYPE],
  ["image/png", 406],
  ["*/*;q=0", 406],
])("negotiate with Accept %j gives %s", async (accept, expected) => {
  const given = await outcomeWith(page, accept ? { accept } : {});
  expect(given.status ?? given.type).toBe(expected);
});

test("negotiate gives the type as it was written, and takes only types that can be sent", async () => {
  const versions = negotiate(["application/json;version=1", 'application/json; Version="2"']);
  expect(await outcomeWith(versions, { accept: "application/json;version=2" })).toEqual({
    type: 'application/json; Version="2"',
  });
  for (const types of [[], HTML, ["html"], ["text/*"]])
    expect(() => negotiate(types)).toThrow("negotiate() takes");
});

describe.each(adapters)("%s", (_name, client) => {
  const answered = async (routes, accept) => {
    const send = await client(routes, { onError() {} });
    const { status, headers } = await send("GET", "/", { headers: { accept } });
    return [status, headers.get("vary")];
  };
  const served = (handler) => inline([[GET, path()], page, handler]);

  test.each([
    ["a reply", served(({ type }) => type), HTML, [200, "Accept"]],
    ["a reply that comes later", served(async () => new Response("a")), HTML, [200, "Accept"]],
    [
      "a reply with a Vary of its own",
      served(() => text("a", { headers: { vary: "Cookie" } })),
      HTML,
      [200, "Cookie, Accept"],
    ],
    ["a failure", served(() => JSON.parse("{")), HTML, [500, "Accept"]],
    ["the 406", served(() => "a"), "image/png", [406, "Accept"]],
    [
      "the reply of a later case",
      inline([[GET, path()], page, () => "a"], [[GET, path()], () => "b"]),
      "image/png",
      [200, "Accept"],
    ],
    [
      "an error page",
      pipe(
        served(() => "a"),
        recover(() => text("Sorry", 406)),
      ),
      "image/png",
      [406, "Accept"],
    ],
    [
      "what middleware sends in its place",
      pipe(
        served(() => "a"),
        mapAnswer(() => "b"),
      ),
      HTML,
      [200, "Accept"],
    ],
  ])("after negotiate, %s varies by Accept", async (_what, routes, accept, expected) => {
    expect(await answered(routes, accept)).toEqual(expected);
  });

  test("accepts tells types apart by their parameters", async () => {
    const routes = inline([[GET, path()], accepts("application/json;version=2"), () => "a"]);
    const statusOf = async (accept) => (await answered(routes, accept))[0];
    expect(await statusOf("application/json;version=2")).toBe(200);
    expect(await statusOf("application/json")).toBe(200);
    expect(await statusOf("application/json;version=1")).toBe(406);
  });
});

import { expect, test } from "vitest";
import worker from "../../examples/portable/fetch.ts";
import { startExample } from "../support/example.ts";

test("a cookie that the Node server signed is good for the Fetch handler", async () => {
  const { origin } = await startExample("portable");
  const [cookie] = (await fetch(`${origin}/hello/ada`)).headers.getSetCookie()[0].split(";");
  expect(await (await worker.fetch(new Request("http://localhost/me", { headers: { cookie } }))).text()).toBe(
    "ada",
  );
});

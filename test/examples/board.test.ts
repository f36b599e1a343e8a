import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";
import { dial, head } from "../support/wire.ts";

const form = (fields, cookie = "") => ({ body: new URLSearchParams(fields), headers: { cookie } });

test("posting needs the signed cookie, and a client that reconnects gets only what it missed", async () => {
  const { send, origin } = await startExample("board");
  expect((await send("POST", "/messages", form({ text: "one" }))).status).toBe(403);
  const [cookie] = (await send("POST", "/sign-in", form({ name: "ada" }))).headers["set-cookie"].split(";");
  for (const text of ["one", "two"]) await send("POST", "/messages", form({ text }, cookie));

  const wire = await dial(origin, head("GET", "/events?after=0", "Last-Event-ID: 1"));
  await wire.until('"two"');
  expect(wire.text).not.toContain('"one"');
  expect((await send("GET", "/assets/live.js")).headers["content-type"]).toContain("text/javascript");
});

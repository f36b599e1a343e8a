import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("one URL takes and gives several types, and refuses the others with 415 and 406", async () => {
  const { send } = await startExample("negotiation");
  expect((await send("POST", "/models", { json: ["<b>"] })).status).toBe(201);
  expect((await send("POST", "/models", { body: 'a "b"\r\n' })).status).toBe(201);
  expect((await send("POST", "/models", { json: [1] })).status).toBe(422);
  expect((await send("POST", "/models", { body: new FormData() })).status).toBe(415);

  const get = (accept) => send("GET", "/models", { headers: { accept } });
  expect((await get("text/html,*/*;q=0.8")).body).toContain("<li>&lt;b&gt;</li>");
  expect(await get("application/json")).toMatchObject({
    body: ["240", "DS", "<b>", 'a "b"'],
    headers: { vary: "Accept" },
  });
  expect((await get("text/html;q=0.5, text/csv")).body).toBe(
    '"model"\r\n"240"\r\n"DS"\r\n"<b>"\r\n"a ""b"""\r\n',
  );
  expect((await get("image/png")).status).toBe(406);
});

import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("a token from the router under /auth opens the application's own routes until logout", async () => {
  const { send } = await startExample("login");
  for (const json of [
    { name: "ada", password: "wrong" },
    { name: "bob", password: "analytical" },
  ]) {
    expect((await send("POST", "/auth/login", { json })).status).toBe(401);
  }
  expect(await send("GET", "/auth/login")).toMatchObject({ status: 405, headers: { allow: "POST" } });

  const form = new URLSearchParams({ name: "ada", password: "analytical" });
  const { token } = (await send("POST", "/auth/login", { body: form })).body;
  expect((await send("GET", "/auth/me", { token })).body).toEqual({ name: "ada" });
  expect((await send("GET", "/greeting", { token })).body).toBe("Hello, ada");

  expect((await send("POST", "/auth/logout", { token })).status).toBe(204);
  expect((await send("GET", "/greeting", { token })).status).toBe(401);
});

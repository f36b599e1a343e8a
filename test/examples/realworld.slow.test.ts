import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { start } from "../support/program.ts";

const cwd = fileURLToPath(new URL("../..", import.meta.url));

test("with a database file and a secret, another process knows the user, and the file has no password", async () => {
  const dir = mkdtempSync(join(tmpdir(), "realworld #"));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const env = {
    TSX_TSCONFIG_PATH: "examples/tsconfig.json",
    DATABASE_PATH: join(dir, "conduit.db"),
    JWT_SECRET: "s".repeat(32),
  };
  const serve = () => start(["--import", "tsx", "examples/realworld/server.ts"], { cwd, env });

  const registered = await fetch(`${(await serve()).origin}/api/users`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ user: { username: "ada", email: "ada@example.com", password: "long enough" } }),
  });
  const headers = { authorization: `Token ${(await registered.json()).user.token}` };
  const current = await fetch(`${(await serve()).origin}/api/user`, { headers });
  expect((await current.json()).user.username).toBe("ada");
  const stored = readFileSync(env.DATABASE_PATH, "latin1");
  expect([stored.includes("ada@example.com"), stored.includes("long enough")]).toEqual([true, false]);
});

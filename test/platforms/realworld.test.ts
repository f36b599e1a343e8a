import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { launch } from "./launch.ts";

test("the RealWorld example's page shows its API, and a visitor registers and signs in through it", async () => {
  const server = await launch("node", "examples/realworld");
  onTestFinished(() => server.stop());
  const executablePath = process.env.CHROMIUM ?? `${execFileSync("which", ["chromium"])}`.trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) =>
      /^http/.test(request.url()) && !request.url().startsWith(server.url) && faults.push(request.url()),
  );
  await page.goto(`${server.url}/docs`);

  const execute = async (method, path, json) => {
    const operation = page.locator(`.opblock-${method}`, { has: page.locator(`[data-path="${path}"]`) });
    await operation.locator(".opblock-summary-control").click();
    await operation.getByRole("button", { name: "Try it out" }).click();
    if (json) await operation.locator("textarea").fill(JSON.stringify(json));
    await operation.getByRole("button", { name: "Execute" }).click();
    return JSON.parse(await operation.locator(".live-responses-table .highlight-code code").textContent());
  };
  const { user } = await execute("post", "/users", {
    user: { username: "ada", email: "ada@example.com", password: "long enough" },
  });
  expect(await page.locator(".opblock").count()).toBe(19);

  await page.locator(".btn.authorize").click();
  await page.locator(".modal-ux input").fill(`Token ${user.token}`);
  await page.locator(".modal-ux button[type=submit]").click();
  await page.locator(".modal-ux .btn-done").click();
  expect((await execute("get", "/user")).user.username).toBe("ada");
  expect(faults).toEqual([]);
  expect(server.printed()).not.toContain("openapi():");
});

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { html } from "routecase";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { listen } from "../support/adapters.ts";
import { eventually } from "../support/wire.ts";
import { launch } from "./launch.ts";

let browser = null;
beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? `${execFileSync("which", ["chromium"])}`.trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterAll(() => browser?.close());

const startBoard = async (env) => {
  const board = await launch("node", "examples/board", env);
  onTestFinished(() => board.stop());
  return board;
};

/** A page in a browser profile of its own, and the errors that its console shows. */
const visit = async (url) => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(url);
  return Object.assign(page, { errors });
};

const submit = async (page, label, value, button) => {
  await page.getByLabel(label).fill(value);
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: button }).click()]);
};
const shows = (page, selector, texts) =>
  eventually(async () => expect(await page.locator(selector).allTextContents()).toEqual(texts));

test("a message posted through the form appears, as text, in another visitor's page", async () => {
  const { url } = await startBoard();
  const [writer, reader] = [await visit(url), await visit(url)];
  await shows(reader, "[role=status]", ["live"]);
  await submit(writer, "Your name", "Zoë", "Sign in");
  await submit(writer, "Message", "<img src=x> é", "Post");
  await submit(writer, "Message", "again", "Post");
  for (const page of [reader, writer]) await shows(page, "li", ["Zoë <img src=x> é", "Zoë again"]);
  expect(await reader.evaluate("getComputedStyle(document.body).maxWidth")).toBe("576px");
  expect([...writer.errors, ...reader.errors]).toEqual([]);
});

test("the cookie is hidden from scripts, is worth nothing once changed, and goes on signing out", async () => {
  const page = await visit((await startBoard()).url);
  await submit(page, "Your name", "ada", "Sign in");
  expect(await page.evaluate("document.cookie")).toBe("");
  const [cookie] = await page.context().cookies();
  await page.context().addCookies([{ ...cookie, value: cookie.value.replace(/ada$/, "bob") }]);
  await submit(page, "Message", "forged", "Post");
  await shows(page, "h1", ["403"]);

  await page.context().addCookies([cookie]);
  await page.getByRole("link").click();
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.getByLabel("Your name").waitFor();
  expect(await page.context().cookies()).toEqual([]);
});

test("a page on a listed origin may call the API, and a page on another may not", async () => {
  const [partner, stranger] = [await listen(() => html`<p>partner`), await listen(() => html`<p>stranger`)];
  const board = await startBoard({ BOARD_ORIGINS: partner.url });
  const call = (page, headers) =>
    page.evaluate(
      ([url, headers]) => fetch(url, { headers }).then((response) => response.json(), String),
      [`${board.url}/api/messages`, headers],
    );
  const [allowed, refused] = [await visit(partner.url), await visit(stranger.url)];
  // The second needs a preflight.
  for (const headers of [{}, { "x-client": "test" }]) {
    expect(await call(allowed, headers)).toEqual([]);
    expect(await call(refused, headers)).toBe("TypeError: Failed to fetch");
  }
  expect(board.printed()).toContain("OPTIONS /api/messages 204");
  await eventually(() =>
    expect(refused.errors.filter((error) => error.includes("CORS policy"))).toHaveLength(2),
  );
});

test("SIGTERM ends the server cleanly, and the page goes on with its successor", async () => {
  const env = { BOARD_SECRET: "s".repeat(32) };
  const first = await startBoard(env);
  const [writer, reader] = [await visit(first.url), await visit(first.url)];
  await submit(writer, "Your name", "ada", "Sign in");
  await shows(reader, "[role=status]", ["live"]);
  expect(await first.stop("SIGTERM")).toBe(0);
  await shows(reader, "[role=status]", ["reconnecting"]);

  await startBoard({ ...env, PORT: new URL(first.url).port });
  await submit(writer, "Message", "back", "Post");
  await shows(reader, "li", ["ada back"]);
});

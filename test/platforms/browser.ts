import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";

/** Runs Chromium for the tests around this call. Gives a function that opens a URL in a profile of its own. */
export const usingChromium = () => {
  let browser = null;
  beforeAll(async () => {
    const executablePath = process.env.CHROMIUM ?? `${execFileSync("which", ["chromium"])}`.trim();
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(() => browser?.close());
  return async (url) => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(url);
    return page;
  };
};

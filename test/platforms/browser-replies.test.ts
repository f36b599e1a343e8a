import { attachment, csrf, html } from "routecase";
import { expect, test } from "vitest";
import { listen } from "../support/adapters.ts";
import { usingChromium } from "./browser.ts";

const visit = usingChromium();

const form = (req) => html`<form method="post" action="${req.query.get("to")}"><button>Send</button></form>`;

/** Another name for the same server, which to a browser is another site. */
const otherSite = (url) => url.replace("127.0.0.1", "localhost");

test("a browser's form gets through from this origin and a trusted one, and from no other", async () => {
  const [pages, trusted] = [await listen(form), await listen(form)];
  const sites = [];
  const routes = (req) => (req.method === "GET" ? form(req) : `${sites.push(req.header("sec-fetch-site"))}`);
  const { url } = await listen(csrf({ origins: [otherSite(trusted.url)] })(routes));
  const statuses = [];
  for (const from of [url, otherSite(pages.url), pages.url, otherSite(trusted.url)]) {
    const page = await visit(`${from}/?to=${url}/transfer`);
    const [response] = await Promise.all([page.waitForResponse(`${url}/transfer`), page.click("button")]);
    statuses.push(response.status());
  }
  expect([statuses, sites]).toEqual([
    [200, 403, 403, 200],
    ["same-origin", "cross-site"],
  ]);
});

test("a browser saves an attachment under its name", async () => {
  const name = "Übersicht 50%; 車 (1).csv";
  const { url } = await listen((req) =>
    req.segments[0] ? attachment("a,b", name) : html`<a href="/file">Get</a>`,
  );
  const page = await visit(url);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("a")]);
  expect(download.suggestedFilename()).toBe(name);
});

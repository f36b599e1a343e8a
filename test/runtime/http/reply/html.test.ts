import { html, text } from "routecase";
import { expect, test } from "vitest";

test("what is interpolated stays text, also in a quoted attribute", () => {
  expect(html`<a title="${`"'`}">${"<b>&amp;"}</a>`.body).toBe(
    '<a title="&quot;&#39;">&lt;b&gt;&amp;amp;</a>',
  );
});

test("templates nest and lists are joined, each escaped once", () => {
  expect(html`<ul>${["<", "b"].map((item) => html`<li>${item}`)}${["<"]}</ul>`.body).toBe(
    "<ul><li>&lt;<li>b&lt;</ul>",
  );
});

test("undefined, null and false give nothing, and 0 is shown", () => {
  expect(html`${undefined}${null}${false}${0}`.body).toBe("0");
});

test("only html and html.raw make trusted markup", () => {
  expect(html`${html.raw("<hr>")}`.body).toBe("<hr>");
  expect(html`${text("<hr>")}${{ body: "<hr>", toString: () => "<hr>" }}`.body).not.toContain("<");
});

test("a plain call and a promise are refused in words", () => {
  expect(() => html("<p>")).toThrow("template tag");
  expect(() => html`${Promise.resolve("a")}`).toThrow("await it first");
});

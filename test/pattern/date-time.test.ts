import { cookie, header, href, param, path, query, template } from "routecase";
import { expect, test } from "vitest";
import { outcome } from "../support/cases.ts";
import { valuesAt } from "../support/values.ts";

const at = path(param.dateTime("at"));

test.each([
  ["2024-05-01T09:30:00Z", "2024-05-01T09:30:00.000Z"],
  ["2024-02-29t23:59:59.5z", "2024-02-29T23:59:59.500Z"],
  ["2024-05-01T00:30:00.123456789+02:00", "2024-04-30T22:30:00.123Z"],
  ["0001-01-01T00:00:00-00:00", "0001-01-01T00:00:00.000Z"],
  ["2024-02-30T00:00:00Z", undefined],
  ["2023-02-29T00:00:00Z", undefined],
  ["2024-05-01T24:00:00Z", undefined],
  ["2016-12-31T23:59:60Z", undefined],
  ["2024-05-01T09:30:00", undefined],
  ["2024-05-01T09:30Z", undefined],
  ["2024-05-01T09:30:00+24:00", undefined],
  ["2024-05-01", undefined],
])("%s is the instant %s in a path, a template, a query, a header and a cookie", async (text, expected) => {
  const escaped = encodeURIComponent(text);
  const init = { headers: { at: text, cookie: `at=${text}` } };
  const all = [valuesAt(at, `/${escaped}`), valuesAt(template("/{at:dateTime}"), `/${text}`)];
  for (const place of [query, header, cookie])
    all.push(await outcome(place.dateTime("at"), `/?at=${escaped}`, init));
  expect(all.map((values) => values?.at?.toISOString())).toEqual(Array(5).fill(expected));
});

test("a link gives its instant back, at midnight too", () => {
  for (const instant of [new Date("2024-05-01"), new Date("2024-05-01T09:30:00.001Z")])
    expect(valuesAt(at, href(at, { at: instant }))).toEqual({ at: instant });
  for (const wrong of [new Date(Number.NaN), new Date(8e15), "2024-05-01T09:30:00Z"])
    expect(() => href(at, { at: wrong })).toThrow("must be a valid Date");
});

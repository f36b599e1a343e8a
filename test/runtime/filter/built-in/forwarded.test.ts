import fc from "fast-check";
import { clientAddress, request, trustProxy } from "routecase";
import { expect, test } from "vitest";

const addressIn = (forwarded, proxies = 1) => {
  const result = clientAddress({ proxies, header: "forwarded" }).run(
    request("GET", "/", { headers: { forwarded } }),
  );
  return result.right?.address ?? result.left.status;
};

test.each([
  ['for=203.0.113.9;host="a,for=10.0.0.1"', "203.0.113.9"],
  ['host="a;for=10.0.0.1";for=203.0.113.9', "203.0.113.9"],
  ['for=203.0.113.9;host="a\\",for=10.0.0.1;x=\\""', "203.0.113.9"],
  ['for=10.0.0.1;x="\\\\", for=203.0.113.9;x="\\\\"', "203.0.113.9"],
  ['for=10.0.0.1;open=", for=203.0.113.9', "203.0.113.9"],
  ['for=10.0.0.1;open=", for="[2001:db8::7]";x=""', "2001:db8::7"],
  ['FOR="203.0.113.\\9:80"; proto=https;', "203.0.113.9"],
  ["for=[2001:db8::7]:80", "2001:db8::7"],
  ['for="203.0.113.9:_port"', "203.0.113.9"],
  ["for=10.0.0.1;for=203.0.113.9", 400],
  ["for=10.0.0.1, proto=https", 400],
  ["for=10.0.0.1,", 400],
  ["for=10.0.0.1, for=unknown", 400],
  ['for="10.0.0.1', 400],
  ['for=10.0.0.1"', 400],
  ["x-for=10.0.0.1", 400],
])("Forwarded: %s gives %s", (header, expected) => {
  expect(addressIn(header)).toBe(expected);
});

const pieces = [
  '"',
  "\\",
  ",",
  ";",
  "=",
  " ",
  "\t",
  "for",
  "for=10.0.0.1",
  "host=evil",
  "proto=http",
  '="',
  "é",
];
const hostile = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((list) => list.join(""));
const quote = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;

test("nothing that a client writes, before a proxy's element or inside its strings, changes what is read", () => {
  const element = (address, before, after) =>
    `a=${quote(before)};for=${address};proto=https;host=cars.example;b=${quote(after)}`;
  const origin = trustProxy({ proxies: 2, header: "forwarded" })((req) => req.url.origin);
  fc.assert(
    fc.property(hostile, hostile, hostile, (prefix, before, after) => {
      const forwarded = `${prefix}, ${element("203.0.113.9", before, after)},${element("192.0.2.1", after, before)}`;
      expect([addressIn(forwarded), addressIn(forwarded, 2)]).toEqual(["192.0.2.1", "203.0.113.9"]);
      expect(origin(request("GET", "/", { headers: { forwarded } })).body).toBe("https://cars.example");
    }),
    { seed: 7239, numRuns: 500 },
  );
});

test("any text gives an address or a 400", () => {
  fc.assert(
    fc.property(hostile, (header) => {
      expect(["10.0.0.1", "127.0.0.1", 400]).toContain(addressIn(header, 3));
    }),
    { seed: 7239, numRuns: 500 },
  );
});

test.each(pieces)("a very long run of %j is read to an answer", (piece) => {
  expect(addressIn(`x="${piece.repeat(50_000)} x`, 3)).toBe(400);
});

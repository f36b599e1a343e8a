// How the time of each parser grows with its input. Usage: node --expose-gc parsers.mjs
// Ten times the input takes about 10 times as long where the parser is linear, and 100 where it is quadratic.
import assert from "node:assert/strict";
import { GET, param, path, query, request, rest, router, segment, template } from "../../dist/index.js";
import { RouteFileError } from "../../dist/tools/routefile/fault.js";
import { generate } from "../../dist/tools/routefile/generate.js";
import { heading, median, race, ratios, spread } from "./lib/race.mjs";

/** Twice linear, which leaves room for caches and the collector. */
const LIMIT = 20;
const ROUND_NS = 2e6;

const routes = router()
  .with([GET, path("list", rest("all"))], () => 200)
  .with([GET, path("text", rest.string("all"))], () => 200)
  .with([GET, path("int", param.int("n"))], () => 200)
  .with([GET, path("two", segment(param.string("a"), "-", param.string("b"), ".md"))], () => 200)
  .with([GET, path("stems", segment(param.stem("a"), "-", param.stem("b"), ".md"))], () => 200)
  .with(
    [GET, path("mixed", segment(param.string("a"), "-", param.int("b"), "-", param.string("c")))],
    () => 200,
  )
  .with([GET, path("digits", segment(param.string("a"), param.int("b"), ".md"))], () => 200)
  .with([GET, path("long", segment(param.int("a"), param.string("b")))], () => 200)
  .run();

const anyQuery = query.schema({
  "~standard": { version: 1, vendor: "none", validate: (value) => ({ value }) },
});

const refusing = (Kind, parse) => (text) => {
  try {
    return parse(text);
  } catch (thrown) {
    if (thrown instanceof Kind) return undefined;
    throw thrown;
  }
};

const each = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("");
const resource = (at) => `  things${at}\n    GET T${at}::Index\n    {id: u32}\n      GET T${at}::Show\n`;

/** Each input is a name, whether it is accepted, and its text for a size. The size is 100, then 1,000. */
const parsers = {
  URL: {
    parse: (text) => routes.find("GET", text),
    inputs: [
      ["plain segments", true, (n) => `/list${"/cars".repeat(n)}`],
      ["escapes", true, (n) => `/text/${"%C3%A9%2F".repeat(n)}`],
      ["dot segments", true, (n) => `/list${"/a/./..".repeat(n)}`],
      ["slashes alone", true, (n) => `/list${"/".repeat(n * 4)}`],
      ["a malformed escape at the end", false, (n) => `/list${"/%41".repeat(n)}%`],
      ["a huge integer", false, (n) => `/int/${"9".repeat(n * 4)}`],
      ["two params, no split fits", false, (n) => `/two/${"a-".repeat(n * 2)}`],
      ["two stems, no split fits", false, (n) => `/stems/${"a-".repeat(n * 2)}`],
      ["three params, no split fits", false, (n) => `/mixed/${"a-".repeat(n * 2)}`],
      ["a param beside digits, no split fits", false, (n) => `/digits/${"1".repeat(n * 4)}`],
      ["too many digits beside a param", true, (n) => `/long/${"1".repeat(n * 4)}`],
    ],
  },
  query: {
    parse: (text) =>
      anyQuery.run(request("GET", `/?${text}`, { limits: { depth: 32, queryKeys: 10_000 } })).right,
    inputs: [
      ["distinct keys", true, (n) => each(n, (at) => `key${at}=a+b%21&`)],
      ["one key repeated", true, (n) => "tag=a&".repeat(n)],
      ["a list of groups", true, (n) => each(n, (at) => `rows[${at}].name=a&`)],
      ["separators alone", true, (n) => "&=".repeat(n * 2)],
      ["brackets never closed", true, (n) => `a[${"b".repeat(n * 4)}=1`],
      ["too deep", false, (n) => `a${"[b]".repeat(n)}=1`],
      ["malformed escapes", false, (n) => "a=%E9&".repeat(n)],
    ],
  },
  template: {
    // Past 512 characters a template is not cached, so a long literal goes first.
    parse: refusing(SyntaxError, (text) => template(`${"a".repeat(512)}/x${text}`)),
    inputs: [
      ["literals and params", true, (n) => each(n, (at) => `/cars/{id${at}:int}`)],
      ["params in one segment", true, (n) => each(n, (at) => `:p${at}-`)],
      ["many choices", true, (n) => `{a:${"b|".repeat(n * 2)}c}`],
      ["spaces before a type", true, (n) => `{a:${" ".repeat(n * 4)}int}`],
      ["braces never closed", false, (n) => "{a".repeat(n * 2)],
      ["a fault at the end", false, (n) => `${"/{}".repeat(n)}/}`],
    ],
  },
  "route file": {
    parse: refusing(RouteFileError, generate),
    inputs: [
      ["resources", true, (n) => `/\n  [lang: String]\n${each(n, resource)}`],
      ["redirects", true, (n) => `/\n  GET A\n${each(n, (at) => `  old${at}\n    GET -> A\n`)}`],
      [
        "one segment written many times",
        true,
        (n) => `/\n${each(n, (at) => `  a\n    b${at}\n      GET A${at}\n`)}`,
      ],
      ["tabs and spaces", true, (n) => `/\n${each(n, resource).replaceAll("    ", "\t")}`],
      [
        "blanks and a long header",
        true,
        (n) => `${"use a::b;\n \n".repeat(n)}/\n  GET A${" ".repeat(n * 10)}`,
      ],
      ["a very long line", false, (n) => `/\n  a${" ".repeat(n * 10)}b`],
      [
        "query params for every route",
        false,
        (n) => `/\n${each(n, (at) => `  [q${at}]\n`)}${each(n, resource)}`,
      ],
      ["a fault at the end", false, (n) => `/\n${each(n, resource)}  {`],
    ],
  },
};

heading("Parsers at ten times the input");
console.log(
  "| Parser | Input | Characters | µs | Times as long at ten times the size |\n| --- | --- | --- | --- | --- |",
);
for (const [parser, { parse, inputs }] of Object.entries(parsers)) {
  for (const [name, accepted, make] of inputs) {
    // Through a buffer, so that both are flat strings, as from a socket or a file.
    const [usual, large] = [100, 1000].map((size) => Buffer.from(make(size)).toString());
    for (const text of [usual, large])
      assert.equal(parse(text) !== undefined, accepted, `${parser}: ${name}`);
    const contenders = { usual: () => parse(usual), large: () => parse(large) };
    const trial = median(race(contenders, () => [0], { rounds: 3, warmUp: 2 }).large);
    const times = race(contenders, () => Array(Math.ceil(ROUND_NS / trial)).fill(0), {
      rounds: 21,
      warmUp: 5,
    });
    const growth = ratios(times.large, times.usual);
    const linear = median(growth) <= LIMIT;
    if (!linear) process.exitCode = 1;
    const micros = (median(times.usual) / 1000).toFixed(1);
    console.log(
      `| ${parser} | ${name} | ${usual.length} | ${micros} | ${spread(growth, 1)}${linear ? "" : ", not linear"} |`,
    );
  }
}

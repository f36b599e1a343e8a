// Everything here is a promise to users. Adding a name is a decision; removing one breaks their programs.
import { readFileSync } from "node:fs";
import { parseSync } from "oxc-parser";
import { body, cookie, Filter, header, param, query, rest } from "routecase";
import { expect, test } from "vitest";
import { entries, manifest } from "../support/entries.ts";

const read = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

const exportsOf = (file) => {
  return parseSync(file, read(file))
    .module.staticExports.flatMap(({ entries }) => entries)
    .map(({ exportName, isType }) => `${isType ? "type " : ""}${exportName.name ?? "*"}`)
    .sort();
};

test("the entries, their exports and the members of each family are those in surface.txt", async () => {
  const exported = entries.map(({ specifier, name }) => [specifier, exportsOf(`src/${name}.ts`)]);
  const families = Object.entries({ param, rest, query, header, cookie, body, Filter }).map(
    ([name, family]) => [`members of ${name}`, Object.keys(family).sort()],
  );
  const listed = [["bin", Object.keys(manifest.bin)], ...exported, ...families].map(
    ([title, names]) => `${[title, ...names].join("\n  ")}\n`,
  );
  await expect(listed.join("\n")).toMatchFileSnapshot("surface.txt");
});

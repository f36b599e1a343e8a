// The rules of docs/architecture.md on what may import what. An import of types counts too.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const src = new URL("../src/", import.meta.url);

const importsOf = (file) =>
  Array.from(
    readFileSync(new URL(file, src), "utf8").matchAll(
      /^(?:import|export|\}).* from "(.+)";$|\bimport\("(.+?)"\)/gm,
    ),
    ([, named, loaded]) => named ?? loaded,
  ).map((specifier) =>
    specifier.startsWith(".")
      ? posix.join(posix.dirname(file), specifier).replace(/\.js$/, ".ts")
      : specifier,
  );

const imports = new Map(
  readdirSync(src, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll("\\", "/"))
    .map((file) => [file, importsOf(file)]),
);

const reachedFrom = (start) => {
  const reached = new Set(imports.get(start));
  for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
  return [...reached];
};

/** What each folder may import, besides itself and `pattern`. */
const LAYERS = {
  pattern: "",
  "runtime/fp": "",
  "runtime/http": "runtime/fp",
  "runtime/filter": "runtime/fp runtime/http",
  "runtime/match": "runtime/fp runtime/http runtime/filter",
  runtime: "",
  "tools/printable": "",
  "tools/version": "",
  "tools/replace-file": "",
  "tools/source": "",
  "tools/analysis": "",
  "tools/evaluation": "tools/source",
  "tools/interpreter": "tools/source tools/evaluation",
  "tools/tables": "tools/source tools/evaluation tools/interpreter tools/analysis",
  "tools/routefile": "tools/source",
  "tools/compile": "tools/source tools/evaluation tools/printable",
  "tools/lint":
    "tools/source tools/evaluation tools/interpreter tools/analysis tools/tables tools/printable tools/version tools/replace-file",
  "tools/cli": "tools",
};

test("each layer imports only those below it, so the runtime never imports the tools", () => {
  const wrong = [...imports]
    .filter(([file]) => file.includes("/"))
    .flatMap(([file, imported]) => {
      const layer = Object.keys(LAYERS).find((folder) => file.startsWith(folder));
      if (!layer) return `${file} is in no layer`;
      const allowed = `pattern ${layer} ${LAYERS[layer]}`.trim().split(" ");
      return imported
        .filter((other) => imports.has(other) && !allowed.some((folder) => other.startsWith(folder)))
        .map((other) => `${file} imports ${other}`);
    });
  expect(wrong).toEqual([]);
});

test("no file imports itself by way of others", () => {
  expect([...imports.keys()].filter((file) => reachedFrom(file).includes(file))).toEqual([]);
});

test("the main entry needs no module of Node's and no parser", () => {
  expect(reachedFrom("node.ts")).toContain("node:http");
  expect(reachedFrom("index.ts").filter((name) => /^(?:node:|oxc-|refa)/.test(name))).toEqual([]);
});

test("analysis knows no syntax", () => {
  const reached = [...imports.keys()]
    .filter((file) => file.startsWith("tools/analysis/"))
    .flatMap(reachedFrom);
  expect(reached).toContain("pattern/codec.ts");
  expect(reached.filter((name) => name.startsWith("oxc-"))).toEqual([]);
});

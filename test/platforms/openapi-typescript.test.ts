import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { openapi } from "../../dist/openapi.js";
import { shop } from "../runtime/openapi/shop.ts";
import { run } from "../support/program.ts";

const tool = (name) => fileURLToPath(new URL(`node_modules/${name}`, import.meta.url));

const USE = `import type { components, operations, paths } from "./shop.js";
type Add = operations["addCar"];
export const car: Add["requestBody"]["content"]["application/json"] = { id: 7, model: "DS", built: "1970-01-01" };
export const reply: components["schemas"]["Car"] = {} as Add["responses"][201]["content"]["application/json"];
export const status: number = ({} as Add["responses"][422]["content"]["application/problem+json"]).status;
type Docs = paths["/docs/{lang}/{name}.md"]["get"]["parameters"]["path"];
export const page: Docs = { lang: "fr", name: "a" };
// @ts-expect-error
export const wrong: Docs = { lang: "de", name: "a" };
type Folder = paths["/folders"]["post"]["requestBody"]["content"]["application/json"];
// @ts-expect-error
export const folder: Folder = { name: "a", size: "1", inside: [{ name: 7, size: "1" }] };
`;

test("openapi-typescript makes types of the document, which take right values and refuse wrong ones", async () => {
  const cwd = mkdtempSync(join(tmpdir(), "routecase-openapi-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(
    join(cwd, "shop.json"),
    JSON.stringify(await openapi(shop, { info: { title: "Shop", version: "1" } })),
  );
  writeFileSync(join(cwd, "use.ts"), USE);
  const made = await run(
    process.execPath,
    [tool("openapi-typescript/bin/cli.js"), "shop.json", "-o", "shop.ts"],
    { cwd },
  );
  expect(made.code, made.output).toBe(0);
  const flags = ["--noEmit", "--strict", "--lib", "es2022", "use.ts"];
  expect(await run(process.execPath, [tool("typescript/bin/tsc"), ...flags], { cwd })).toEqual({
    code: 0,
    output: "",
  });
});

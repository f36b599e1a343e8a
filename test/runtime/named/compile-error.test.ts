import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const root = fileURLToPath(new URL("../../..", import.meta.url));

const SOURCE = `import { GET, match, named, path, redirectTo, type Req, template } from "routecase";
const cars = named({ listCars: [GET, path("cars")], showCar: [GET, template("/cars/{id:int}")] });
export const routes = (req: Req) => match(cars.parse(req)).with({ name: "listCars" }, { name: "unmatched" }, () => 200).exhaustive();
template("/{id}/{id}");
named({ old: [GET, path(), redirectTo("gone")] });
`;

test("the compiler names the route without a handler, a repeated name and a missing target", () => {
  const folder = mkdtempSync(join(tmpdir(), "named-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const compilerOptions = { rootDir: parse(root).root, typeRoots: [join(root, "node_modules/@types")] };
  const config = { extends: join(root, "examples/tsconfig.json"), compilerOptions, include: ["app.mts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  writeFileSync(join(folder, "app.mts"), SOURCE);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false"], {
    cwd: folder,
    encoding: "utf8",
  });
  const errors = stdout.split(/^(?=\S)/m).filter((error) => error.startsWith("app.mts"));
  expect(errors).toEqual([
    expect.stringMatching(/^app.mts\(3,.*NonExhaustiveError<\{ name: "showCar";/s),
    expect.stringContaining("The name 'id' is already used in this template"),
    expect.stringContaining("There is no route 'gone' to redirect to"),
  ]);
  expect(errors[0]).not.toContain("listCars");
});

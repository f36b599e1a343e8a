// For one page: npx vitest run --config test/vitest.config.ts test/docs.slow.test.ts -t docs/filters.md
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { entries } from "./support/entries.ts";
import { anchorsOf, blocksOf, relativeLinksOf } from "./support/markdown.ts";
import { run, start } from "./support/program.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (file) => readFileSync(join(root, file), "utf8");

const inDocs = readdirSync(join(root, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...inDocs.map((name) => `docs/${name}`)].map((name) => {
  const text = read(name);
  const blocks = blocksOf(text);
  const samples = blocks
    // An excerpt is compiled and run with the file that it stands in.
    .filter(({ language, from }) => !from && (language === "ts" || language === "typescript"))
    .map((block) => ({ ...block, stem: `${name.replace(/\W/g, "-")}-${block.line}` }));
  return { name, text, samples, excerpts: blocks.filter(({ from, language }) => from || language === "js") };
});
const samples = pages.flatMap((page) => page.samples);

let scratch = "";
let errors = [];
const errorsIn = ({ stem }) => errors.filter((error) => error.split("(")[0].endsWith(`/${stem}.ts`));
const built = ({ stem }) => join(scratch, "out", relative(root, scratch), `${stem}.js`);

// One run of tsc checks every sample and builds it, with src, into a package that plain Node can run.
beforeAll(async () => {
  mkdirSync(join(root, ".tmp"), { recursive: true });
  scratch = mkdtempSync(join(root, ".tmp", "docs-"));
  // Blank lines in front make the line of an error that of the page.
  for (const { stem, line, code } of samples)
    writeFileSync(join(scratch, `${stem}.ts`), "\n".repeat(line) + code);
  const exports = Object.fromEntries(entries.map(({ subpath, name }) => [subpath, `./src/${name}.js`]));
  const compilerOptions = {
    noEmit: false,
    allowImportingTsExtensions: false,
    outDir: "out",
    paths: {
      routecase: ["../../src/index.ts"],
      "routecase/compile/runtime": ["../../src/compile-runtime.ts"],
      "routecase/*": ["../../src/*.ts"],
    },
  };
  const files = [
    ...samples.map(({ stem }) => `${stem}.ts`),
    ...entries.map(({ name }) => join(root, `src/${name}.ts`)),
  ];
  const config = { extends: "../../examples/tsconfig.json", compilerOptions, files, include: [] };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify(config));
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { output } = await run(process.execPath, [tsc, "-p", scratch, "--pretty", "false"], { cwd: root });
  errors = output.split(/\n(?! )/).filter(Boolean);
  const manifest = { name: "routecase", type: "module", exports, imports: { "#ws": "ws" } };
  writeFileSync(join(scratch, "out/package.json"), JSON.stringify(manifest));
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("what the samples import type-checks too", () => {
  const inSamples = samples.flatMap(errorsIn);
  expect(errors.filter((error) => !inSamples.includes(error))).toEqual([]);
});

const unindented = (code) => code.trim().replace(/^[ \t]+/gm, "");

for (const page of pages) {
  describe(page.name, () => {
    for (const sample of page.samples) {
      if (sample === pages[0].samples[0]) {
        test("the first example type-checks, and serves the URL that it prints", async () => {
          expect(errorsIn(sample)).toEqual([]);
          const response = await fetch((await start([built(sample)], { cwd: root })).url);
          expect(response.status).toBe(200);
          expect(await response.json()).toBeTypeOf("object");
        });
      } else {
        test(`the sample at line ${sample.line} type-checks, runs and ends`, async () => {
          expect(errorsIn(sample)).toEqual([]);
          const { code, output } = await run(process.execPath, [built(sample)], { cwd: root });
          expect(code, output).toBe(0);
        });
      }
    }

    for (const { line, from, code } of page.excerpts) {
      test(`the excerpt at line ${line} stands in the file that it names`, () => {
        expect(from, "A js block needs a line <!-- from: path --> above it").toBeDefined();
        expect(unindented(read(from))).toContain(unindented(code));
      });
    }

    test("every relative link leads to a file, and to a heading if it names one", () => {
      const broken = relativeLinksOf(page.text).filter((link) => {
        const [target, anchor] = decodeURI(link).split("#");
        const file = target ? join(dirname(page.name), target) : page.name;
        if (!existsSync(join(root, file))) return true;
        return anchor !== undefined && file.endsWith(".md") && !anchorsOf(read(file)).includes(anchor);
      });
      expect(broken).toEqual([]);
    });
  });
}

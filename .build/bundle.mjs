// Adds to the modules that tsc has written into dist. Bundlers go on using those, since they shake best.
//   dist/bundle  the same entries in a few files, which a runtime loads several times as fast
//   dist/cli     the command, as CommonJS, which Node starts sooner
//   dist/cjs     for loaders that cannot require an ES module, such as Jest's
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { build } from "rolldown";
import { copyDeclarations } from "./declarations.mjs";
import { noticesFor } from "./notices.mjs";
import { deserializers, inlineParser } from "./parser.mjs";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** The entries that package.json expects in a folder. */
const entriesIn = (folder) =>
  Object.fromEntries(
    Array.from(JSON.stringify(exports).matchAll(`/${folder}/([\\w-]+)\\.js`), ([, name]) => [
      name,
      `src/${name}.ts`,
    ]),
  );

/** Finding and loading a package takes longer than running a small one, and some have no CommonJS form. */
const INLINED = /^(?:fp-ts|cookie|negotiator|range-parser|mime|@remix-run\/[\w-]+)(?:\/|$)/;
const external = (id, importer = "") =>
  id.startsWith("node:") ||
  !(
    id.startsWith(".") ||
    isAbsolute(id) ||
    INLINED.test(id) ||
    importer.replace(process.cwd(), "").includes("node_modules")
  );

const inlined = new Set();

const bundle = async (input, output, options = {}) => {
  const built = await build({
    input,
    external,
    platform: "neutral",
    resolve: { mainFields: ["module", "main"], alias: { "fp-ts/lib": "fp-ts/es6" } },
    treeshake: { moduleSideEffects: (id) => id.endsWith("cli/main.ts") },
    preserveEntrySignatures: "allow-extension",
    checks: { pluginTimings: false },
    ...options,
    output: {
      chunkFileNames: "[name]-[hash].js",
      sourcemap: true,
      comments: false,
      paths: { "#ws": "ws" },
      ...output,
    },
  });
  for (const { moduleIds = [] } of built.output) for (const id of moduleIds) inlined.add(id);
};

/** All that the main entry imports goes into one file, which the other entries share. */
const codeSplitting = { groups: [{ name: "core", test: /src[\\/]index\.ts$/ }] };

/** Short names for local variables load a tenth faster. Functions keep their names and lines, for stack traces. */
const minify = {
  compress: false,
  mangle: { toplevel: false, keepNames: true },
  codegen: { removeWhitespace: false },
};

// The names have no hash, so that a new release replaces the entries in the command's code cache.
const command = { dir: "dist/cli", format: "cjs", dynamicImportInCjs: false, chunkFileNames: "[name].js" };

await Promise.all([
  bundle(entriesIn("bundle"), { dir: "dist/bundle", codeSplitting, minify }),
  bundle({ main: "src/tools/cli/main.ts" }, command, { platform: "node" }),
  bundle(deserializers, command, { plugins: [inlineParser] }),
  bundle({ run: "src/tools/cli/run.ts" }, command, {
    platform: "node",
    // The command shares no pattern with the program that it reads, so it can have a ts-pattern of its own.
    external: (id, importer) => !["ts-pattern", "oxc-parser"].includes(id) && external(id, importer),
    plugins: [inlineParser],
  }),
  bundle(
    entriesIn("cjs"),
    {
      dir: "dist/cjs",
      format: "cjs",
      codeSplitting,
      sourcemap: false,
      dynamicImportInCjs: false,
      paths: { "#ws": "ws", "oxc-parser": "./parser.js" },
    },
    { platform: "node" },
  ),
]);

// The parser is an ES module, which Jest cannot load. Fetched on first use, it is not needed for `lintRoutes`.
writeFileSync(
  "dist/cjs/parser.js",
  'module.exports = new Proxy({}, { get: (_, name) => require("oxc-parser")[name] });\n',
);
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesFor(inlined));

// TypeScript takes a declaration file's kind of module from the nearest package.json.
const commonJs = Object.keys(entriesIn("cjs"));
copyDeclarations(commonJs, "cjs");
// The resolution that `module: "commonjs"` implies before TypeScript 6 does not read a package's `exports`.
copyDeclarations(commonJs, "node10", (text) => text.replaceAll("ts-pattern/types", "ts-pattern/dist/types"));

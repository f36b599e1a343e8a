import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Copies the declarations of these entries, and all that they import, into a CommonJS folder of dist. */
export const copyDeclarations = (entries, folder, change = (text) => text) => {
  const files = new Set(entries.map((name) => `${name}.d.ts`));
  for (const file of files) {
    const text = readFileSync(join("dist", file), "utf8");
    for (const [, path] of text.matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)) {
      files.add(join(dirname(file), `${path}.d.ts`));
    }
    mkdirSync(dirname(join("dist", folder, file)), { recursive: true });
    writeFileSync(join("dist", folder, file), change(text));
  }
  writeFileSync(join("dist", folder, "package.json"), '{ "type": "commonjs" }\n');
};

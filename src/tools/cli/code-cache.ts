import { accessSync, constants, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { replaceFile } from "../replace-file.js";

/** V8 checks only the length of a source, so each entry ends with the source that it was made from. */
const recall = (entry: string, source: Buffer, code: string, filename: string): Script | undefined => {
  const kept = readFileSync(entry);
  if (!kept.subarray(-source.length).equals(source)) return undefined;
  const script = new Script(code, { filename, cachedData: kept.subarray(0, -source.length) });
  return script.cachedDataRejected ? undefined : script;
};

/** With every function compiled, and not just those that this run calls. */
const compileWhole = (code: string, filename: string): Script => {
  setFlagsFromString("--no-lazy");
  try {
    // V8 would give the script again that it has just made of a rejected entry, were the text the same.
    return new Script(code.replace(/\n(?=\}\)$)/, "\r"), { filename });
  } finally {
    setFlagsFromString("--lazy");
  }
};

const keep = (entry: string, source: Buffer, code: string, filename: string): Script => {
  mkdirSync(dirname(entry), { recursive: true });
  accessSync(dirname(entry), constants.W_OK);
  const script = compileWhole(code, filename);
  replaceFile(entry, Buffer.concat([script.createCachedData(), source]));
  return script;
};

/**
 * A CommonJS file as a script that gives its function. The compiled code is kept in the folder `cache` for the next
 * run, since Node's own compile cache starts at Node 22.
 */
export const compile = (filename: string, cache: string | undefined): Script => {
  const source = readFileSync(filename);
  const code = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  const entry = cache && join(cache, `${basename(filename, ".js")}-${process.versions.v8}-${process.arch}`);
  for (const way of entry ? [recall, keep] : []) {
    try {
      const script = way(entry as string, source, code, filename);
      if (script) return script;
    } catch {
      // There is no entry yet, or the installation is read-only.
    }
  }
  return new Script(code, { filename });
};

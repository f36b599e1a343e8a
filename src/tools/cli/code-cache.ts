import { accessSync, constants, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Script } from "node:vm";
import { replaceFile } from "../replace-file.js";

/** V8 checks only the length of a source, so each entry ends with the source that it was made from. */
const recall = (entry: string, source: Buffer): Buffer | undefined => {
  try {
    const kept = readFileSync(entry);
    return kept.subarray(-source.length).equals(source) ? kept.subarray(0, -source.length) : undefined;
  } catch {
    return undefined;
  }
};

const keep = (entry: string, script: Script, source: Buffer): void => {
  try {
    mkdirSync(dirname(entry), { recursive: true });
    accessSync(dirname(entry), constants.W_OK);
    replaceFile(entry, Buffer.concat([script.createCachedData(), source]));
  } catch {
    // An installation may be read-only. The next run then compiles again.
  }
};

/**
 * A CommonJS file as a script that gives its function. The compiled code is kept in the folder `cache` for the next
 * run, since Node's own compile cache starts at Node 22.
 */
export const compile = (file: string, cache: string | undefined): Script => {
  const source = readFileSync(file);
  const code = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  if (!cache) return new Script(code, { filename: file });
  const entry = join(cache, `${basename(file, ".js")}-${process.versions.v8}-${process.arch}`);
  const cachedData = recall(entry, source);
  const script = new Script(code, { filename: file, cachedData });
  // At the end it also has the functions that were compiled on their first call.
  if (!cachedData || script.cachedDataRejected) process.once("exit", () => keep(entry, script, source));
  return script;
};

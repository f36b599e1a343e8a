import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import compile from "../../../dist/compile.js";

/** Writes a generated module where `routecase` can be imported by name or, for a `peer`, the peers can. */
export const scratch = (name, text, { peer = false } = {}) => {
  const folder = fileURLToPath(new URL(peer ? "../.tmp/" : "../../../.tmp/bench/", import.meta.url));
  mkdirSync(folder, { recursive: true });
  writeFileSync(folder + name, text);
  return folder + name;
};

/** The same, after the build step. */
export const compiledScratch = (name, text) => {
  const { transform } = compile.rollup();
  const result = (transform.handler ?? transform).call({}, text, scratch(name, text));
  if (!result) throw new Error(`The build step left ${name} as it is`);
  return scratch(name, result.code);
};

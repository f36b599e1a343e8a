import type { Module } from "../../source/module.js";

/** Characters of source. Everything is read up to the first; what is near the routes, up to the second. */
const FOR_ALL = 1_000_000;
const FOR_NEAR = 5_000_000;
/** A module this small is read in any case. It is often a list of exports, so what it imports is near too. */
const SMALL = 3_000;

/**
 * Decides which modules without routes are read. They hold constants and handlers, but in a large program
 * most of them hold neither, and building their trees would be most of the run. The rest count as unknown.
 */
export const loadingPolicy = (
  relevant: readonly Module[],
): ((module: Module, importer: Module) => boolean) => {
  const near = new Set(relevant);
  const read = new Set(relevant);
  let spent = 0;
  return (module, importer) => {
    const { length } = module.text;
    if (length < SMALL && near.has(importer)) near.add(module);
    if (read.has(module)) return true;
    const limit = near.has(importer) ? FOR_NEAR : FOR_ALL;
    if (length >= SMALL && spent + length > limit && !(near.has(importer) && length < 10 * SMALL))
      return false;
    spent += length;
    read.add(module);
    return true;
  };
};

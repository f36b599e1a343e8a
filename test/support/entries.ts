import { readFileSync } from "node:fs";

export const manifest = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

/** Each entry of the package, with the name of its file in src. */
export const entries = Object.entries(manifest.exports)
  .filter(([subpath]) => subpath !== "./package.json")
  .map(([subpath, target]) => ({
    subpath,
    specifier: `routecase${subpath.slice(1)}`,
    name: /([\w-]+)\.js$/.exec(target.import?.default ?? target)[1],
  }));

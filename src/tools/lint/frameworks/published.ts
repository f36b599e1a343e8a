import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "../../source/decode.js";
import { namesFramework } from "../../tables/registration/signs.js";

/** The text of a file; none where it cannot be read, which is reported when it is opened. */
export const textOf = (file: string): string => {
  try {
    return decode(readFileSync(file)).text;
  } catch {
    return "";
  }
};

export const namesRoutecase = (text: string): boolean => /["']routecase["']/.test(text);

/**
 * Whether a package depends on Express or Hono, though none of these files uses one. Its code is then all
 * build output, as in a published package, and a `.gitignore` hides it.
 */
export const hidesItsCode = (folder: string, files: readonly string[]): boolean => {
  const manifest = textOf(join(folder, "package.json"));
  if (!/"(?:express|hono)"\s*:/.test(manifest) || namesRoutecase(manifest)) return false;
  return !files.some((file) => {
    const text = textOf(file);
    return namesFramework(text) || namesRoutecase(text);
  });
};

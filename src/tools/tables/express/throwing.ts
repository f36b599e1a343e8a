import type { Node } from "oxc-parser";
import { contains, methodCall } from "../../source/syntax.js";
import type { Entry, Version } from "./entries.js";

const ASKS_VERSION = /express\/package\.json|express_?(?:major|version)|is_?express_?v?[45]/i;

/** Whether the program tries this path, and registers another where it throws. */
const hasFallback = ({ site: { module, node } }: Entry): boolean => {
  for (let outer: Node | null | undefined = node; outer; outer = outer.parent) {
    if (outer.type !== "TryStatement" || !outer.handler || !contains(outer.block, node)) continue;
    if (module.text.slice(outer.handler.start, outer.handler.end).includes(`.${methodCall(node)?.name}(`))
      return true;
  }
  return false;
};

const adviceFor = (path: string, version: Version): string => {
  if (version === 4) return "Escape the character, or correct the expression";
  if (/\*(?![\w$"])/.test(path)) return "Give the wildcard a name, as in /{*rest}";
  if (/:\w+\?/.test(path)) return "Write an optional part in braces, as in /users{/:id}";
  return "Express 5 has no expressions in a path: use a RegExp or a list of paths, or escape the character with a backslash";
};

/** The message for a path that Express throws on; none where the program allows for both versions. */
export const flawOf = (entry: Entry, shown: string, reason: string, version: Version): string | undefined =>
  entry.chosen || hasFallback(entry) || ASKS_VERSION.test(entry.site.module.text)
    ? undefined
    : `Express ${version} throws on the path ${JSON.stringify(shown)}: ${reason}. ${adviceFor(shown, version)}`;

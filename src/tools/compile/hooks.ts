import { readFileSync } from "node:fs";
import type { LoadFnOutput, LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import remapping from "@jridgewell/remapping";
import { isCompilable, transform } from "./transform.js";

const MAP_COMMENT = "//# sourceMappingURL=data:application/json;base64,";
const MAP_URL = /\/\/# sourceMappingURL=(\S+)\s*$/;

/** The map that a loader such as tsx, or an earlier run of tsc, has left for this text. */
const earlierMap = (url: string, text: string): string | undefined => {
  const reference = MAP_URL.exec(text)?.[1];
  if (reference === undefined) return undefined;
  try {
    const place = new URL(reference, url);
    const inline = place.protocol === "data:";
    const bytes = inline
      ? Buffer.from(reference.slice(reference.indexOf(",") + 1), "base64")
      : readFileSync(place);
    const map = JSON.parse(bytes.toString());
    const base = inline ? url : place;
    const sources = map.sources.map(
      (source: string) => new URL(`${map.sourceRoot ?? ""}${source}`, base).href,
    );
    return JSON.stringify({ ...map, sourceRoot: undefined, sources });
  } catch {
    // Node passes over a map that it cannot read, too.
    return undefined;
  }
};

/** What the next loader gave for `url`, with its route expressions compiled. */
export const compiled = (url: string, loaded: LoadFnOutput): LoadFnOutput => {
  const { format, source } = loaded;
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (!source || !format?.startsWith("module") || !isCompilable(file)) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  const result = transform(file, text, "node", Boolean(process.env.ROUTECASE_VERBOSE));
  if (!result) return loaded;
  const earlier = earlierMap(url, text);
  const map = earlier ? remapping([result.map.toString(), earlier], () => null) : result.map;
  const code = result.code.replace(MAP_URL, "");
  return { ...loaded, source: `${code}\n${MAP_COMMENT}${Buffer.from(map.toString()).toString("base64")}\n` };
};

export const load: LoadHook = async (url, context, next) => compiled(url, await next(url, context));

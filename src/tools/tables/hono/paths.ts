import { ofRegex } from "../../analysis/automata/language.js";
import { PathLanguage } from "../../analysis/requests/path-language.js";
import { quoted } from "../../analysis/table/lower-header.js";
import { hintsOf, languageOf, NO_HINTS } from "../registration/paths.js";
import type { Options } from "./table.js";

const PARAM = /^:[\w$-]+(?:\{(.+)\})?$/;
const DIFFER = "is matched differently by Hono's routers";

/** A path's segments. A slash inside braces belongs to a param's expression. */
const segmentsOf = (path: string): string[] =>
  path.slice(1).match(/(?:^|(?<=\/))(?:\{(?:\{[\d,]+\}|[^{}])*\}|[^/])*/g) ?? [];

const hasSlash = (shape: RegExp): boolean =>
  ofRegex(shape).dfa.some(({ edges }) => edges.some(({ min, max }) => min <= 47 && 47 <= max));

/** What a param's own expression takes, where all of Hono's routers agree on that. */
const inline = (source: string, last: boolean, small: boolean): string | undefined => {
  if (/\(\?[^:]|(?<!\[)\^|\$|\\[bB1-9]/.test(source) || (small && /[|(]/.test(source))) return undefined;
  let shape: RegExp;
  try {
    shape = new RegExp(source);
  } catch {
    return undefined;
  }
  const language = languageOf(shape, NO_HINTS, false);
  if (!(language instanceof PathLanguage) || language.has("")) return undefined;
  return hasSlash(shape) && (!last || small) ? undefined : `(?:${source})`;
};

/** The expression for a path without an optional param. */
const sourceOf = (segments: readonly string[], small: boolean): string | undefined => {
  const pieces = segments.map((segment, at) => {
    const last = at === segments.length - 1;
    if (segment === "*") return last ? "(?:/[^]*)?" : undefined;
    const param = PARAM.exec(segment);
    if (param) return param[1] ? inline(param[1], last, small)?.replace(/^/, "/") : "/[^/]+";
    if (last && !small && /^[^:*{}?]+\*$/.test(segment)) return `/${quoted(segment.slice(0, -1))}[^]*`;
    return /[:*{}?]/.test(segment) || (segment === "" && (!last || (small && at > 0)))
      ? undefined
      : `/${quoted(segment)}`;
  });
  return pieces.includes(undefined) ? undefined : pieces.join("") || "/";
};

/** The paths that a route takes, or the reason why that is not known. */
export const compilePath = (
  path: string,
  router: Options["router"],
  strict: boolean,
): PathLanguage | string => {
  if (router === "custom") return "is matched by a router or getPath of the app's own";
  const small = router === "small";
  const segments = segmentsOf(path);
  const isOptional = (segment: string): boolean => segment.startsWith(":") && segment.endsWith("?");
  const required = segments.findLastIndex((segment) => !isOptional(segment)) + 1;
  const plain = segments.map((segment, at) => (at < required ? segment : segment.slice(0, -1)));
  if (required < segments.length && (small || /\{[^}]*\//.test(path) || segments.includes(""))) return DIFFER;
  const sources = Array.from({ length: segments.length - required + 1 }, (_, more) =>
    sourceOf(plain.slice(0, required + more), small),
  );
  if (sources.includes(undefined)) return DIFFER;
  const exact = `(?:${sources.join("|")})${small && path !== "/" ? "/?" : ""}`;
  // Without `strict`, one slash is taken off the end of the request's path, and none off the route's.
  const source = strict ? exact : `${exact}(?:(?<=[^])/|(?<![^]/))`;
  return languageOf(new RegExp(source), hintsOf(path, false), !path.includes("{"));
};

import { createRequire } from "node:module";
import { PathLanguage } from "../../analysis/requests/path-language.js";
import { hintsOf, languageOf, NO_HINTS } from "../registration/paths.js";
import type { Version } from "./entries.js";

export interface Matching {
  readonly version: Version;
  readonly strict: boolean;
  readonly sensitive: boolean;
  /** False for `use`, which takes a prefix. */
  readonly end: boolean;
}

/** What a path takes; why Express throws on it; or why it cannot be decided. */
export type Compiled = PathLanguage | { readonly throws: string } | { readonly undecided: string };

type Compile4 = (path: string, keys: unknown[], options: object) => RegExp;
type Compile5 = { pathToRegexp(path: string, options: object): { regexp: RegExp } };

const load = (name: string): unknown => createRequire(import.meta.url)(name);
let compile4: Compile4 | undefined;
let compile5: Compile5 | undefined;

/** The expression that Express builds, by the libraries that it builds it with. */
const compilerFor = ({ version, strict, sensitive, end }: Matching): ((path: string) => RegExp) => {
  if (version === 4) {
    compile4 ??= load("path-to-regexp-v0") as Compile4;
    return (path) => (compile4 as Compile4)(path, [], { strict, sensitive, end });
  }
  compile5 ??= load("path-to-regexp-v8") as Compile5;
  return (path) => {
    const loose = strict || path === "/" ? path : path.replace(/\/+$/, "");
    return (compile5 as Compile5).pathToRegexp(loose, { sensitive, end, trailing: !strict }).regexp;
  };
};

const decided = (language: PathLanguage | string): Compiled =>
  language instanceof PathLanguage ? language : { undecided: language };

/** The paths in which an expression finds a match. */
export const compileExpression = ({ source, flags }: RegExp): Compiled =>
  decided(languageOf(new RegExp(`[^]*(?:${source})[^]*`, flags.replace(/[dgy]/g, "")), NO_HINTS, false));

/** Whether Express 4 takes characters of this path for those of a regular expression. */
export const hasExpression = (path: string, version: Version): boolean =>
  version === 4 && /[()[\]{}+|^$\\]|(?<!:\w+)\?/.test(path);

export const compilePath = (path: string, matching: Matching): Compiled => {
  const compile = compilerFor(matching);
  let shape: RegExp;
  try {
    shape = compile(path);
  } catch (error) {
    const reason = (error as Error).message;
    return {
      throws: reason.startsWith("Invalid regular")
        ? `it is no valid regular expression (${reason.split(": ").at(-1)})`
        : reason.replace(/(?:: .*)?; visit .*$/s, ""),
    };
  }
  const own = hasExpression(path, matching.version);
  if (own && path.includes("|")) return compileExpression(shape);
  const whole = matching.end ? shape : new RegExp(`${shape.source}[^]*`, shape.flags);
  // Many wildcards in a row backtrack for long, too.
  return decided(languageOf(whole, hintsOf(path, !matching.end), !own && path.split(/[*:]/).length < 12));
};

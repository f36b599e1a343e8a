// A backslash escapes only a quote or itself: browsers send the others, as in `C:\cars`, unescaped.
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*\\?)"|([^;]*))/g;

/** The parameters of a `Content-Type` or `Content-Disposition`, by their names in lower case. */
export const parametersOf = (header: string): Map<string, string> =>
  new Map(
    Array.from(header.matchAll(PARAMETER), ([, name = "", quoted, bare = ""]) => [
      name.toLowerCase(),
      quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim(),
    ]),
  );

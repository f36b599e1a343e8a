/** Where the quoted value that starts at `from` ends. */
const closingQuote = (header: string, from: number, escapes: boolean): number | undefined => {
  for (let at = from; at < header.length; at++) {
    if (header[at] === '"') return at;
    if (escapes && header[at] === "\\") at++;
  }
  return undefined;
};

const NAME = /[ \t]*(?:;[ \t;]*|$)([^\s;="]*)[ \t]*(=[ \t]*)?/y;

/** The parameters in one way of quoting, or `undefined` if the header does not fit it. */
const parametersIn = (header: string, escapes: boolean): Map<string, string> | undefined => {
  const parameters = new Map<string, string>();
  for (let at = header.indexOf(";"); at >= 0 && at < header.length; ) {
    NAME.lastIndex = at;
    const [, name, equals] = NAME.exec(header) ?? [];
    if (name === undefined) return undefined;
    at = NAME.lastIndex;
    if (!equals) continue;
    const quoted = header[at] === '"';
    const end = quoted ? closingQuote(header, at + 1, escapes) : header.indexOf(";", at);
    if (end === undefined) return undefined;
    const written = header.slice(quoted ? at + 1 : at, end < 0 ? undefined : end);
    // A backslash escapes only a quote or itself: old browsers send a file's whole path, as in `C:\cars`.
    const value = !quoted ? written.trim() : escapes ? written.replace(/\\(["\\])/g, "$1") : written;
    parameters.set(name.toLowerCase(), value);
    at = quoted ? end + 1 : end;
  }
  return parameters;
};

/**
 * The parameters of a `Content-Type` or `Content-Disposition`, by their names in lower case; `undefined` if they
 * are malformed. In HTTP a backslash `escapes`, and in what HTML's forms send it does not: if the header does not
 * fit the one way, it is read the other.
 */
export const parametersOf = (header: string, escapes = true): Map<string, string> | undefined =>
  parametersIn(header, escapes) ?? parametersIn(header, !escapes);

/**
 * How a URL's path is read. Its *canonical text* is "/" and the segment, for each segment, with only
 * `%`, `/` and `\` escaped; the root is "". Most paths are their own canonical text.
 */

const DOT = /^(?:\.|%2e)$/i;
const DOT_DOT = /^(?:\.|%2e){2}$/i;

export const escapeSegment = (segment: string): string => segment.replace(/[%/\\]/g, encodeURIComponent);

export const unescapeSegment = (text: string): string =>
  text.includes("%") ? decodeURIComponent(text) : text;

// Searches for one character, which cost a fraction of one regular expression. `fromFetch` makes the same test in its
// own pass over a URL, so the two change together.
const isPlain = (pathname: string): boolean =>
  !pathname.includes("%") && !pathname.includes("\\") && !(pathname.includes(".") && pathname.includes("/."));

/** The canonical text of a pathname that starts with "/", or `undefined` if an escape is malformed. */
export const canonicalText = (pathname: string): string | undefined => {
  if (isPlain(pathname)) {
    return pathname.charCodeAt(pathname.length - 1) === 47 ? pathname.slice(0, -1) : pathname;
  }
  // The WHATWG URL standard takes a backslash for a slash, and `%2e` for a dot.
  const written = pathname.split(/[/\\]/).slice(1);
  const kept: string[] = [];
  written.forEach((segment, index) => {
    const climbs = DOT_DOT.test(segment);
    if (climbs) kept.pop();
    if (!climbs && !DOT.test(segment)) kept.push(segment);
    else if (index === written.length - 1) kept.push("");
  });
  if (kept.at(-1) === "") kept.pop();
  try {
    return kept.map((segment) => `/${escapeSegment(unescapeSegment(segment))}`).join("");
  } catch {
    return undefined;
  }
};

/** The decoded segments of canonical text. */
export const segmentsOf = (text: string): string[] => {
  const segments: string[] = [];
  const escaped = text.includes("%");
  for (let at = 0; at < text.length; ) {
    let end = text.indexOf("/", at + 1);
    if (end < 0) end = text.length;
    const segment = text.slice(at + 1, end);
    segments.push(escaped ? unescapeSegment(segment) : segment);
    at = end;
  }
  return segments;
};

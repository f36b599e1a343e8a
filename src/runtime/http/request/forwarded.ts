// RFC 7239. The header is read from its end: that part is the proxies' own, and nothing that the client wrote
// before it, not even an open quote, can change what it means.

/** One proxy's parameters, by their names in lower case. */
export type ForwardedElement = ReadonlyMap<string, string>;

// A bare value may be more than a token: proxies leave `for=[::1]:80` and `host=a:80` unquoted.
const PAIR = /[ \t]*(?:([\w!#$%&'*+.^`|~-]+)=(?:"((?:[^"\\]|\\.)*)"|([^\s",;]*))[ \t]*)?(?:;|$)/sy;

const elementOf = (text: string): ForwardedElement | undefined => {
  const element = new Map<string, string>();
  for (let at = 0; at < text.length; at = PAIR.lastIndex) {
    PAIR.lastIndex = at;
    const pair = PAIR.exec(text);
    if (!pair) return undefined;
    const name = pair[1]?.toLowerCase();
    if (name === undefined) continue;
    if (element.has(name)) return undefined;
    element.set(name, pair[3] ?? (pair[2] as string).replace(/\\(.)/gs, "$1"));
  }
  return element;
};

/** Where the comma before the element that ends at `end` stands, or -1. */
const commaBefore = (header: string, end: number): number => {
  let quoted = false;
  for (let at = end - 1; at >= 0; at--) {
    // Inside a string every quote has a backslash before it, and the opening one has `=`.
    if (header[at] === '"') quoted = !quoted || header[at - 1] === "\\";
    else if (header[at] === "," && !quoted) return at;
  }
  return -1;
};

/** The elements of a `Forwarded` header, the last first; `undefined` for one that is malformed. */
export function* forwardedElements(header: string): Generator<ForwardedElement | undefined> {
  for (let end = header.length; end >= 0; ) {
    const comma = commaBefore(header, end);
    yield elementOf(header.slice(comma + 1, end));
    end = comma;
  }
}

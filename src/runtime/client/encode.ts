// Values as the text from which the server's readers give them back.

export const textOf = (value: unknown): string =>
  typeof value === "number"
    ? // No param takes the exponent that `String` gives to large and small numbers.
      value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 21 })
    : value instanceof Date
      ? value.toISOString().replace("T00:00:00.000Z", "")
      : String(value);

/** A list, or an object with no text of its own. */
const isGroup = (value: object): boolean =>
  Array.isArray(value) ||
  typeof value.toString !== "function" ||
  value.toString === Object.prototype.toString;

type Pair = [key: string, value: string | Blob];

const nested = (key: string, name: string): string => {
  if (!/^[^[\]]+$/.test(name)) throw new TypeError(`A key inside ${key} cannot be empty or hold a bracket`);
  return `${key}[${name}]`;
};

/** Nested values as the keys of a query or form. */
export const pairsOf = (value: unknown, key = ""): Pair[] => {
  if (value === undefined || value === null) return [];
  if (value instanceof URLSearchParams || value instanceof Headers) return [...value];
  if (value instanceof Blob) return [[key, value]];
  if (!isGroup(value)) return [[key, textOf(value)]];
  const flat =
    Array.isArray(value) && !value.some((item) => item && !(item instanceof Blob) && isGroup(item));
  return Object.entries(value).flatMap(([name, inner], _, { length }) =>
    pairsOf(inner, flat ? (length > 1 ? key : `${key}[]`) : key ? nested(key, name) : name),
  );
};

const quoted = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;

/** Written out, because a `FormData` would change the line breaks in its text. */
export const multipartOf = (pairs: readonly Pair[], boundary: string): Blob =>
  new Blob([
    ...pairs.flatMap(([key, value]) => [
      `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(key)}`,
      value instanceof Blob
        ? `; filename=${quoted((value as File).name ?? "blob")}\r\nContent-Type: ${value.type || "application/octet-stream"}`
        : "",
      "\r\n\r\n",
      value,
      "\r\n",
    ]),
    `--${boundary}--\r\n`,
  ]);

/** The path of a route such as `/cars/{id}`, with these values in it. */
export const pathOf = (template: string, params: Record<string, unknown>): string => {
  let unnamed = 0;
  return template.replace(
    /\{(.*?)\}(\*$)?|(?<=\/)\*$|[%?#\\]/g,
    (written, name?: string, isRest?: string) => {
      if (name === undefined && written !== "*") return encodeURIComponent(written);
      const value =
        name === "" ? (params.args as unknown[])?.[unnamed++] : (params[name ?? "*"] ?? (name ? null : []));
      const segments = isRest && typeof value === "string" ? (value ? value.split("/") : []) : [value].flat();
      return segments
        .map((segment, at) => {
          const text = textOf(segment ?? ".");
          // A URL drops these, and the request would reach another route.
          if (/^\.\.?$/.test(text) || (!text && name && !isRest)) {
            throw new TypeError(`${written} in ${template} cannot be missing, empty, "." or ".."`);
          }
          // The server ignores one trailing slash, so an empty last segment needs another.
          return text || at < segments.length - 1 ? encodeURIComponent(text) : "/";
        })
        .join("/");
    },
  );
};

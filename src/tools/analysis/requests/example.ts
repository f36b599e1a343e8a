import { DECODED_PATH, type Field, HOST, METHOD, PATH, RAW_PATH } from "./field.js";

/** A request that shows what a diagnostic says. */
export interface Example {
  readonly method: string;
  /** Percent-encoded, and with the query if one is needed. */
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>>;
}

const wholePathOf = (request: ReadonlyMap<Field, readonly string[]>): string | undefined =>
  request.get(RAW_PATH)?.[0] ??
  request.get(DECODED_PATH)?.[0]?.replace(/[^!-~\p{Cs}]+|["<>\\`]/gu, encodeURIComponent);

/** The request that has these fields. What only the user's code decides is left out. */
export const exampleOf = (request: ReadonlyMap<Field, readonly string[]>): Example => {
  const pairs = (place: Field["place"]): [string, string][] =>
    [...request].flatMap(([field, texts]) =>
      field.place === place ? texts.map((text): [string, string] => [field.name, text]) : [],
    );
  const segments = request.get(PATH) ?? [];
  // One trailing slash is ignored, so an empty last segment needs a second.
  const pathname =
    wholePathOf(request) ??
    `/${[...segments, ...(segments.at(-1) === "" ? [""] : [])].map(encodeURIComponent).join("/")}`;
  const query = String(new URLSearchParams(pairs("query")));

  const headers = pairs("header");
  const host = request.get(HOST)?.[0];
  if (host !== undefined && host !== "localhost") headers.push(["host", host]);
  const cookies = pairs("cookie").map(([name, text]) => `${name}=${encodeURIComponent(text)}`);
  if (cookies.length > 0) headers.push(["cookie", cookies.join("; ")]);
  const named = pairs("accepts").map(([type]) => type);
  const refused = pairs("refuses").flatMap(([type]) => (named.includes(type) ? [] : `${type};q=0`));
  if (refused.length > 0) headers.push(["accept", ["*/*", ...named, ...refused].join(", ")]);

  return {
    method: request.get(METHOD)?.[0] ?? "GET",
    path: query ? `${pathname}?${query}` : pathname,
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
  };
};

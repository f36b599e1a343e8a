import type { HeadersInit } from "../http/fetch-types.js";
import { multipartOf, pairsOf, pathOf } from "./encode.js";
import type { Endpoints } from "./endpoints.js";
import type { CallArguments } from "./input.js";
import type { ResultOf } from "./result.js";

/**
 * What every call of a client shares.
 * @example const options: ClientOptions = { headers: () => ({ authorization: `Bearer ${token}` }) };
 */
export interface ClientOptions extends Omit<RequestInit, "method" | "body" | "headers"> {
  /** Sends a request, in place of the global `fetch`. `toFetch(routes)` fits, and needs no server. */
  readonly fetch?: (request: Request) => Response | Promise<Response>;
  /** A function is asked anew for each call. */
  readonly headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>);
}

// With `infer`, the compiler waits for the route. Without, it would work out the options of every route first.
type Call<Table> = <Route extends keyof Table>(
  route: Route,
  ...options: [Table[Route]] extends [infer Chosen] ? CallArguments<Chosen> : never
) => Promise<[Table[Route]] extends [infer Chosen] ? ResultOf<Chosen> : never>;

/**
 * Calls the routes of this type.
 * @example const listCars = (api: Client<typeof routes>) => api("GET /cars");
 */
export interface Client<Routes> extends Call<Endpoints<Routes>> {}

type Erased =
  "This type holds no table of routes. Remove the annotation Routes, Router or Reply that hides it, or write `satisfies Routes`. For named routes, give the type of the table";

interface Given extends Omit<RequestInit, "headers"> {
  readonly params?: Record<string, unknown>;
  readonly query?: unknown;
  readonly search?: string | URLSearchParams;
  readonly headers?: unknown;
  readonly json?: unknown;
  readonly form?: unknown;
  readonly multipart?: unknown;
}

const bigintAsText = (_key: string, value: unknown): unknown =>
  typeof value === "bigint" ? `${value}` : value;

/** The body of a call, and its type unless Fetch names that. */
const bodyOf = ({ json, form, multipart, body }: Given): [body: RequestInit["body"], type?: string] => {
  if (json !== undefined) return [JSON.stringify(json, bigintAsText), "application/json"];
  const fields = form ?? multipart;
  if (!fields || fields instanceof FormData) return [(fields as FormData) ?? body];
  const pairs = pairsOf(fields);
  if (form && !pairs.some(([, value]) => value instanceof Blob))
    return [new URLSearchParams(pairs as string[][])];
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join("-");
  return [multipartOf(pairs, boundary), `multipart/form-data; boundary=${boundary}`];
};

/**
 * A client for the routes at `base`, checked against their type. It imports none of their code.
 * @example
 * const api = client<typeof routes>("https://cars.example");
 * const got = await api("GET /cars/{id}", { params: { id: 7 } });
 */
export function client<Routes>(
  base: [keyof Endpoints<Routes>] extends [never] ? Erased : string | URL,
  options?: ClientOptions,
): Client<Routes>;
export function client(
  base: string | URL,
  { fetch: send, headers: shared, ...init }: ClientOptions = {},
): unknown {
  return async (route: string, given: Given = {}): Promise<Response> => {
    const [method, template = ""] = route.split(/ (.*)/s);
    const [body, type] = bodyOf(given);
    const headers = new Headers(typeof shared === "function" ? await shared() : shared);
    if (type) headers.set("content-type", type);
    for (const [name, value] of pairsOf(given.headers)) headers.set(name, value as string);
    const query = new URLSearchParams([
      ...pairsOf(given.query),
      ...new URLSearchParams(given.search),
    ] as string[][]);
    const path = `${base}`.replace(/\/$/, "") + pathOf(template, given.params ?? {});
    // Fetch demands `duplex` for a body that is a stream, and passes over the members that are ours.
    const all = { duplex: "half", ...init, ...given, method, headers, body };
    return (send ?? fetch)(new Request(`${query}` ? `${path}?${query}` : path, all));
  };
}

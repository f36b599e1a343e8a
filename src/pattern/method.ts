import type { Matcher } from "ts-pattern/types";
import { BRAND, brand } from "./brand.js";
import { MATCHER, type Protocol } from "./protocol.js";

/** A pattern for the method of a request. */
export interface MethodPattern<Name extends string = string>
  extends Matcher<unknown, Name, "default", { type: "none" }, Name> {
  readonly kind: "method";
  /** The methods it takes, with HEAD beside GET; `undefined` for every method. */
  readonly names: readonly string[] | undefined;
}

/**
 * The type of `ANY`, which `.exhaustive()` must tell from a `method(name)` whose name is not known.
 * @example const every: AnyMethod = ANY;
 */
export interface AnyMethod extends MethodPattern {
  readonly names: undefined;
}

/** The methods that have a pattern of their own, in the order of an `Allow` header. */
export const STANDARD_METHODS: readonly string[] = [
  "GET",
  "HEAD",
  "POST",
  "PUT",
  "PATCH",
  "DELETE",
  "OPTIONS",
  "TRACE",
];

/** Matched against a combinator such as `P.union`, it learns the names inside, which ts-pattern hides. */
export class MethodProbe {
  readonly names: Set<string> = new Set(STANDARD_METHODS);

  static {
    brand(MethodProbe, "method-probe", (value) => value?.[BRAND] === "method-probe");
  }
}

export class Methods {
  declare readonly kind: "method";
  declare readonly names: readonly string[] | undefined;

  constructor(names: readonly string[] | undefined) {
    this.kind = "method";
    this.names = names;
  }

  takes(name: string): boolean {
    return this.names === undefined || this.names.includes(name);
  }

  [MATCHER](): Protocol {
    return {
      match: (value) => {
        if (value instanceof MethodProbe) for (const name of this.names ?? []) value.names.add(name);
        return { matched: typeof value === "string" && this.takes(value) };
      },
    };
  }

  static {
    brand(Methods, "methods", (value) => value?.[BRAND] === "methods");
  }
}

// ts-pattern's types know its protocol under a unique symbol of their own, hence the cast.
const patternOf = <Name extends string>(names: readonly string[] | undefined): MethodPattern<Name> =>
  new Methods(names) as unknown as MethodPattern<Name>;

/** An HTTP token (RFC 9110, section 5.6.2): the form of a method and of a header name. */
export const TOKEN: RegExp = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;

/**
 * Any of the given methods. Letter case matters, and "GET" also takes HEAD.
 * @example [method("GET", "PROPFIND"), path("dav", rest())]
 */
export const method = <Name extends string>(
  ...names: readonly [Name, ...Name[]]
): MethodPattern<Name | (Name extends "GET" ? "HEAD" : never)> => {
  if (names.length === 0) throw new TypeError('method() needs at least one name, such as method("GET")');
  for (const name of names) {
    if (typeof name !== "string" || !TOKEN.test(name)) {
      throw new TypeError(`method() takes names such as "GET", not ${JSON.stringify(name)}`);
    }
  }
  const all: readonly string[] = names;
  return patternOf(all.includes("GET") && !all.includes("HEAD") ? [...all, "HEAD"] : all);
};

/** GET, and HEAD too. @example [GET, path("cars")] */
export const GET: MethodPattern<"GET" | "HEAD"> = /* @__PURE__ */ patternOf(["GET", "HEAD"]);
/** HEAD alone. Put it before a `GET` case for the same path. @example [HEAD, path("cars")] */
export const HEAD: MethodPattern<"HEAD"> = /* @__PURE__ */ patternOf(["HEAD"]);
/** The POST method. @example [POST, path("cars")] */
export const POST: MethodPattern<"POST"> = /* @__PURE__ */ patternOf(["POST"]);
/** The PUT method. @example [PUT, path("cars", param.int("carId"))] */
export const PUT: MethodPattern<"PUT"> = /* @__PURE__ */ patternOf(["PUT"]);
/** The PATCH method. @example [PATCH, path("cars", param.int("carId"))] */
export const PATCH: MethodPattern<"PATCH"> = /* @__PURE__ */ patternOf(["PATCH"]);
/** The DELETE method. @example [DELETE, path("cars", param.int("carId"))] */
export const DELETE: MethodPattern<"DELETE"> = /* @__PURE__ */ patternOf(["DELETE"]);
/** The OPTIONS method. @example [OPTIONS, path("cars")] */
export const OPTIONS: MethodPattern<"OPTIONS"> = /* @__PURE__ */ patternOf(["OPTIONS"]);
/** The TRACE method. @example [TRACE, path("echo")] */
export const TRACE: MethodPattern<"TRACE"> = /* @__PURE__ */ patternOf(["TRACE"]);
/** Every method. @example [ANY, path("orgs", rest())] */
export const ANY: AnyMethod = /* @__PURE__ */ patternOf(undefined) as AnyMethod;

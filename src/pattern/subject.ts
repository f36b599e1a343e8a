import { BRAND, brand } from "./brand.js";
import type { Part } from "./part.js";
import { segmentsOf } from "./url.js";

// Symbols, because ts-pattern's narrowing puts params on a Path, and they may have any name.
export const TEXT: unique symbol = /* @__PURE__ */ Symbol.for("routecase.text");
export const SEGMENTS: unique symbol = /* @__PURE__ */ Symbol.for("routecase.segments");
export const CONSUMED: unique symbol = /* @__PURE__ */ Symbol.for("routecase.consumed");
export const MATCHED: unique symbol = /* @__PURE__ */ Symbol.for("routecase.matched");

/** What took a path: a pattern's parts, or a mount. `null` where a match ran and no pattern for a path did. */
export type Matched =
  | readonly Part[]
  | { readonly by: Matched; readonly consumed: number; readonly inner: Path }
  | null
  | undefined;

/**
 * The path of a request, as the second member of a `Req`: what `path(...)` is matched against.
 * @example const subject: Path = req[1];
 */
export class Path {
  /** For types only; absent at run time. */
  declare readonly "~path": true;
  /** @internal Canonical text, or `undefined` where an escape is malformed. */
  declare readonly [TEXT]: string | undefined;
  /** @internal */
  declare [SEGMENTS]: readonly string[] | undefined;
  /** @internal How many segments stood before the `rest` of the pattern that last matched; -1 if it had none. */
  declare [CONSUMED]: number;
  /** @internal */
  declare [MATCHED]: Matched;

  constructor(text: string | undefined) {
    this[TEXT] = text;
    this[SEGMENTS] = undefined;
    this[CONSUMED] = 0;
    this[MATCHED] = undefined;
  }

  static {
    brand(Path, "path", (value) => value?.[BRAND] === "path");
  }
}

/** Thrown on reading a path with a malformed escape. Adapters answer it with a 400. */
export class MalformedPath extends URIError {
  constructor() {
    super("The path has a malformed percent-escape");
  }

  static {
    brand(MalformedPath, "malformed-path", (value) => value?.[BRAND] === "malformed-path");
  }
}

export const segmentsIn = (path: Path): readonly string[] => {
  const text = path[TEXT];
  if (text === undefined) throw new MalformedPath();
  path[SEGMENTS] ??= segmentsOf(text);
  return path[SEGMENTS];
};

import { segmentsOf } from "./url.js";

// Symbols, because ts-pattern's narrowing puts params on a Path, and they may have any name.
export const TEXT: unique symbol = Symbol("text");
export const SEGMENTS: unique symbol = Symbol("segments");
export const CONSUMED: unique symbol = Symbol("consumed");

/**
 * The path of a request, as the second member of a `Req`: what `path(...)` is matched against.
 * @example const subject: Path = req[1];
 */
export class Path {
  /** Canonical text, or `undefined` where an escape is malformed. */
  declare readonly [TEXT]: string | undefined;
  declare [SEGMENTS]: readonly string[] | undefined;
  /** How many segments stood before the `rest` of the pattern that last matched; -1 if it had none. */
  declare [CONSUMED]: number;

  constructor(text: string | undefined) {
    this[TEXT] = text;
    this[SEGMENTS] = undefined;
    this[CONSUMED] = 0;
  }
}

/** Thrown on reading a path with a malformed escape. Adapters answer it with a 400. */
export class MalformedPath extends URIError {
  constructor() {
    super("The path has a malformed percent-escape");
  }
}

export const segmentsIn = (path: Path): readonly string[] => {
  const text = path[TEXT];
  if (text === undefined) throw new MalformedPath();
  path[SEGMENTS] ??= segmentsOf(text);
  return path[SEGMENTS];
};

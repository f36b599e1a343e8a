import { capturesOf, type Param, type Part } from "./part.js";

interface Inner {
  readonly kind: "path";
  readonly parts: readonly Part[];
}

const shown = (value: unknown): string =>
  typeof value === "object" && value ? "this object" : String(value);

const checkLiteral = (literal: string): void => {
  if (literal.includes("/")) {
    throw new TypeError(
      `The literal ${JSON.stringify(literal)} has a "/" in it. Write one part for each segment: path("a", "b")`,
    );
  }
};

const checkNames = (parts: readonly Part[]): void => {
  const captures = capturesOf(parts);
  for (let at = 0; at < captures.length; at++) {
    const { name } = captures[at] as Param;
    if (typeof name !== "string")
      throw new TypeError(`The name of a param must be a string, not ${shown(name)}`);
    // Values without a name arrive under `args`.
    const key = name || "args";
    for (let earlier = 0; earlier < at; earlier++) {
      const other = (captures[earlier] as Param).name;
      if ((other || "args") === key && (name || other)) {
        throw new TypeError(`The name ${JSON.stringify(key)} is used twice in one path`);
      }
    }
  }
};

/**
 * The arguments of `path(...)` as one list, with inner paths spliced in.
 * @throws TypeError for what the types refuse too: a repeated name, a part after `rest`, a `/` in a literal.
 */
export const flatten = (written: readonly unknown[]): readonly Part[] => {
  const items = written as readonly (Part | Inner | undefined)[];
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (typeof item === "string") checkLiteral(item);
    else if (item?.kind === "path")
      return flatten([...items.slice(0, at), ...item.parts, ...items.slice(at + 1)]);
    else if (item?.kind === "rest") {
      if (at < items.length - 1) throw new TypeError("rest() must be the last part of a path");
    } else if (item?.kind === "segment") {
      for (const piece of item.pieces) {
        if (typeof piece === "string") checkLiteral(piece);
        else if (piece?.kind !== "param") throw new TypeError("segment() takes strings and params");
      }
    } else if (item?.kind !== "param") {
      throw new TypeError(`path() takes strings, params, segment(), rest() and paths, not ${shown(item)}`);
    }
  }
  // Not a copy: an inline `match` does this for every request.
  checkNames(written as Part[]);
  return written as Part[];
};

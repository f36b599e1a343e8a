import { capturesOf, type Param, type Part, restOf } from "./part.js";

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
export const flatten = (written: readonly unknown[]): Part[] => {
  const parts: Part[] = [];
  for (const item of written as readonly (Part | { kind: "path"; parts: readonly Part[] } | undefined)[]) {
    if (restOf(parts)) throw new TypeError("rest() must be the last part of a path");
    if (typeof item === "string") {
      checkLiteral(item);
      parts.push(item);
    } else if (item?.kind === "path") parts.push(...item.parts);
    else if (item?.kind === "param" || item?.kind === "rest") parts.push(item);
    else if (item?.kind === "segment") {
      for (const piece of item.pieces) {
        if (typeof piece === "string") checkLiteral(piece);
        else if (piece?.kind !== "param") throw new TypeError("segment() takes strings and params");
      }
      parts.push(item);
    } else {
      throw new TypeError(`path() takes strings, params, segment(), rest() and paths, not ${shown(item)}`);
    }
  }
  checkNames(parts);
  return parts;
};

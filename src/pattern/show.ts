import { type Param, type Part, POSITIONAL } from "./part.js";

const showParam = ({ name, codec }: Param): string => {
  if (codec.type === "string") return `{${name}}`;
  return `{${name}:${codec.values?.join("|") ?? (codec.type === "regex" ? String(codec.shape) : codec.type)}}`;
};

const showPart = (part: Part): string => {
  if (typeof part === "string") return part;
  if (part.kind === "param") return showParam(part);
  if (part.kind === "segment") return part.pieces.map(showPart).join("");
  if (part.name === undefined || part.name === POSITIONAL) return "*";
  return part.nonEmpty ? `*${part.name}` : `{${part.name}}*`;
};

/** A path for people to read, such as `/cars/{carId:int}`. Control characters are not escaped. */
export const showPath = (parts: readonly Part[]): string => `/${parts.map(showPart).join("/")}`;

/** Methods for people to read. The HEAD that comes with GET is left out. */
export const showMethods = (names: readonly string[] | undefined): string =>
  names?.filter((name) => name !== "HEAD" || !names.includes("GET")).join("|") ?? "ANY";

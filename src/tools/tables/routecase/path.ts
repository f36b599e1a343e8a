import { flatten } from "../../../pattern/flatten.js";
import { ANY_REST } from "../../../pattern/outline.js";
import { type Param, type Part, restOf } from "../../../pattern/part.js";
import { segmentOf } from "../../../pattern/segment.js";
import { parseTemplate, TemplateError } from "../../../pattern/template-parser.js";
import type { UnknownPattern } from "../../analysis/table/lower-unknown.js";
import { NOTHING, type Pattern } from "../../analysis/table/model.js";
import { type Call, isCall, stringOf, type Value } from "../../evaluation/value.js";
import { OPAQUE, readCodec } from "./codec.js";
import type { Notes } from "./notes.js";

export const isPath = (value: Value | undefined): value is Call =>
  isCall(value, "path") || isCall(value, "template");

const MARKS = /[:{*?]/;

/** What is wrong with a literal that was evidently meant as something else. */
const slipIn = (literal: string): string | undefined => {
  if (literal === "") return "matches no segment. Leave it out: path() is /";
  if (literal === "." || literal === "..")
    return "matches no request, since URLs are read with dots resolved. Leave it out";
  if (!MARKS.test(literal)) return undefined;
  const name = /^(?::(\w+)\??|\{(\w+)(?::[^{}]*)?\})$/.exec(literal);
  if (name) return `matches only that very text. For a param, write param.string("${name[1] ?? name[2]}")`;
  if (/^(?:\*\*?\w*|\{\w+\}\*)$/.test(literal))
    return "matches only that very text. For any segments, write rest()";
  return /\?\w+=/.test(literal)
    ? "has a query in it. Read that with a filter, such as query.string(name)"
    : undefined;
};

let unnamed = 0;

// A name that cannot be read does not change what is matched.
const nameOf = (value: Value | undefined): string => stringOf(value) ?? `?${++unnamed}`;

const readParam = (value: Value, notes: Notes): Param | undefined => {
  if (value.kind !== "call" || !value.name.startsWith("param.")) return undefined;
  const codec = readCodec(value.name.slice("param.".length), value.args[1]);
  if (!codec) notes.unreadable(value.args[1] ?? value);
  return { kind: "param", name: nameOf(value.args[0]), codec: codec ?? OPAQUE };
};

const readSegment = (args: readonly Value[], notes: Notes): unknown => {
  const pieces = args.map((piece) => stringOf(piece) ?? readParam(piece, notes));
  if (pieces.every((piece) => piece !== undefined)) return segmentOf(pieces);
  notes.unreadable(args[pieces.indexOf(undefined)]);
  return { kind: "param", name: nameOf(undefined), codec: OPAQUE };
};

/** One argument of `path`, as the matcher would get it; `undefined` if it cannot be read. */
const readPart = (value: Value, notes: Notes): unknown => {
  if (value.kind === "primitive") {
    const slip = typeof value.value === "string" && slipIn(value.value);
    if (slip) notes.flawed(`The literal ${JSON.stringify(value.value)} ${slip}`);
    return value.value;
  }
  if (value.kind !== "call") return undefined;
  const { name, args } = value;
  if (name === "rest" || name === "rest.string") {
    return { ...ANY_REST, name: args[0] && nameOf(args[0]), joined: name !== "rest" };
  }
  return name === "segment" ? readSegment(args, notes) : readParam(value, notes);
};

/** The parts between one part that cannot be read and the next. */
interface Run {
  /** The part before them that cannot be read, unless they start the path. */
  readonly after?: Value;
  readonly written: unknown[];
}

/** Adds the parts of `values` to the last of `runs`, and starts another at each that cannot be read. */
const gather = (values: readonly Value[], runs: Run[], notes: Notes): void => {
  for (const value of values) {
    const { written } = runs.at(-1) as Run;
    if (isCall(value, "path")) {
      gather(value.args, runs, notes);
      continue;
    }
    const template = isCall(value, "template") ? value.args[0] : undefined;
    const text = stringOf(template);
    if (text !== undefined) {
      written.push(...parseTemplate(text));
      continue;
    }
    const part = readPart(value, notes);
    if (part !== undefined) written.push(part);
    else {
      notes.unreadable(template ?? value);
      runs.push({ after: value, written: [] });
    }
  }
};

/** What follows the last unknown part. All that comes before it is the same wherever it is built alike. */
const remainderOf = (runs: readonly Run[], notes: Notes): UnknownPattern => {
  const before = runs.slice(0, -1).map(({ written }) => flatten(written));
  const isPlain = before.slice(1).every((parts) => parts.every((part) => typeof part === "string"));
  // Of the first run only the length matters, since its own pattern tests the rest.
  const key = JSON.stringify([
    before[0]?.length,
    before.slice(1),
    runs.map(({ after }) => after && notes.functions.keyOf(after)),
  ]);
  const after = flatten(runs.at(-1)?.written ?? []);
  return isPlain ? { kind: "unknown", key, after } : { kind: "unknown" };
};

const inRuns = (paths: readonly Value[], notes: Notes): Pattern => {
  const first: Run = { written: [] };
  const runs = [first];
  gather(paths, runs, notes);
  const parts: readonly Part[] = flatten(first.written);
  if (runs.length === 1) return { kind: "path", parts };
  // What is missing may be a path of any length.
  return {
    kind: "all",
    items: [{ kind: "path", parts: restOf(parts) ? parts : [...parts, ANY_REST] }, remainderOf(runs, notes)],
  };
};

const isOnePart = (value: Value): boolean =>
  value.kind === "primitive"
    ? value.value !== undefined
    : value.kind === "call" && value.name.startsWith("param.");

/** The pattern for these paths, one after another. */
export const readPath = (paths: readonly Value[], notes: Notes): Pattern => {
  const only = paths.length === 1 ? paths[0] : undefined;
  try {
    if (!(isCall(only, "path") && only.args.every(isOnePart))) return inRuns(paths, notes);
    return { kind: "path", parts: flatten(only.args.map((value) => readPart(value, notes))) };
  } catch (error) {
    if (error instanceof TemplateError)
      notes.flawed(`Mend the template at its column ${error.at + 1}: ${error.reason}`);
    else if (error instanceof TypeError) notes.flawed(error.message);
    else throw error;
    return NOTHING;
  }
};

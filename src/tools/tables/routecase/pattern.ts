import { EVERYTHING, NOTHING, type Pattern, UNKNOWN } from "../../analysis/table/model.js";
import { type FunctionValue, stringOf, type Value } from "../../evaluation/value.js";
import { methodCall } from "../../source/syntax.js";
import { isMethod, readMethod } from "./method.js";
import type { Notes } from "./notes.js";
import { isPath, readPath } from "./path.js";

type Read = (value: Value, notes: Notes) => Pattern | undefined;

const WILDCARDS = ["P._", "P.any", "P.unknown", "P.nonNullable"];

const isWildcard = (value: Value): boolean => value.kind === "api" && WILDCARDS.includes(value.name);

/** Whether a function is async, or evidently returns a promise. */
const givesPromise = ({ node, frame }: FunctionValue): boolean => {
  if (node.async) return true;
  const text = (part: { start: number; end: number } | null | undefined): string =>
    part ? frame.module.text.slice(part.start, part.end) : "";
  const body = node.body?.type === "BlockStatement" ? undefined : node.body;
  const called =
    body?.type === "CallExpression" ? frame.module.scopes.bindings.get(body.callee)?.id.parent : undefined;
  const callee = called?.type === "VariableDeclarator" ? called.init : called;
  return (
    /^: ?Promise\b/.test(text(node.returnType)) ||
    /^(?:new )?Promise\b/.test(text(body)) ||
    (body ? methodCall(body)?.name : undefined) === "then" ||
    (callee as { async?: boolean } | null | undefined)?.async === true
  );
};

/** Whether a pattern has a `P.when` in it whose function gives a promise. */
const waits = (value: Value | undefined): boolean => {
  if (value?.kind === "array") return value.items.some(waits);
  if (value?.kind === "object") return [...value.members.values()].some(waits);
  if (value?.kind !== "call") return false;
  const [test] = value.args;
  return (
    (value.name === "P.when" && test?.kind === "function" && givesPromise(test)) ||
    waits(value.receiver) ||
    value.args.some(waits)
  );
};

/** Reads ts-pattern's combinators around what `leaf` reads. */
const combining = (leaf: Read) => {
  const read = (value: Value, notes: Notes): Pattern => {
    if (isWildcard(value)) return EVERYTHING;
    if (value.kind === "call" && value.name !== "path" && waits(value)) {
      notes.flawed(
        "P.when() cannot wait, and a promise counts as true. Make the test a guard: .with(pattern, async (req) => ..., handler)",
      );
    }
    if (value.kind === "call" && value.name.startsWith("P.")) {
      const { name, args } = value;
      const items = (): Pattern[] => args.map((item) => read(item, notes));
      if (name === "P.union") return { kind: "some", items: items() };
      if (name === "P.intersection") return { kind: "all", items: items() };
      if (name === "P.not" && args[0]) return { kind: "not", inner: read(args[0], notes) };
      if (name === "P.select") {
        const inner = args[stringOf(args[0]) === undefined ? 0 : 1];
        return inner ? read(inner, notes) : EVERYTHING;
      }
    }
    const pattern = leaf(value, notes);
    if (!pattern) notes.unreadable(value);
    return pattern ?? UNKNOWN;
  };
  return read;
};

const misshapen = (notes: Notes, what: string): Pattern => {
  notes.flawed(`${what}, so it matches no request. Write the pattern as [GET, path("cars", ...)]`);
  return NOTHING;
};

export const readMethods = combining((value, notes) =>
  isPath(value) ? misshapen(notes, "The path stands in the place of the method") : readMethod(value, notes),
);

const readPaths = combining((value, notes) => {
  if (isPath(value)) return readPath([value], notes);
  const text = stringOf(value);
  return text === undefined
    ? undefined
    : misshapen(notes, `The path ${JSON.stringify(text)} is a plain string`);
});

/** The pattern of a case. */
export const readPattern = combining((value, notes) => {
  if (isPath(value)) return misshapen(notes, "This path has no method beside it");
  if (isMethod(value)) return misshapen(notes, "This method has no path beside it");
  if (stringOf(value) !== undefined) return misshapen(notes, "This pattern is a plain string");
  if (value.kind !== "array") return undefined;
  const { items } = value;
  if (items.length !== 2) return misshapen(notes, "This pattern is not a pair of a method and a path");
  const method = readMethods(items[0] as Value, notes);
  return { kind: "route", method, path: readPaths(items[1] as Value, notes) };
});

const inside = (value: Value | undefined, test: (value: Value | undefined) => boolean): boolean =>
  test(value) ||
  (value?.kind === "call" && value.name.startsWith("P.") && value.args.some((item) => inside(item, test)));

/** Whether a pattern can only be meant for a request. `lenient` takes a method of ours as enough. */
export const isForRequests = (pattern: Value, lenient: boolean): boolean =>
  inside(pattern, (value) => {
    if (value?.kind !== "array") return lenient && isPath(value);
    const [method, path] = value.items;
    if (inside(path, isPath)) return value.items.length === 2 || lenient;
    return lenient && value.items.length === 2 && inside(method, isMethod);
  });

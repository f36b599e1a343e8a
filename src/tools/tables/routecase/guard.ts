import type { BodyFormat, FilterDescription } from "../../../pattern/guard.js";
import type { Evaluator } from "../../evaluation/evaluate.js";
import { type Call, isCall, stringOf, UNDEFINED, type Value } from "../../evaluation/value.js";
import { OPAQUE, readCodec } from "./codec.js";

const CUSTOM: FilterDescription = { kind: "custom" };

const readBody = (format: BodyFormat, [first, second]: readonly Value[]): FilterDescription => {
  const absent = (value: Value | undefined): boolean =>
    !value || (value.kind === "primitive" && !value.value);
  const isOptions =
    first?.kind === "object" && [...first.members.keys()].every((key) => /^(?:limit|depth)$/.test(key));
  const validated = (format === "json" || format === "form") && !isOptions;
  const given = validated ? second : first;
  const options: Record<string, number> = {};
  if (!absent(given) && given?.kind !== "object") return CUSTOM;
  for (const [name, value] of given?.kind === "object" ? given.members : []) {
    if (value.kind !== "primitive" || typeof value.value !== "number") return CUSTOM;
    options[name] = value.value;
  }
  return { kind: "body", format, schema: validated && !absent(first) ? first : undefined, options };
};

/** A filter that is not made from another. */
const readSource = ({ name: callee, args }: Call): FilterDescription => {
  const [family, member = ""] = callee.split(".");
  const [first, second] = args;
  if (callee === "bearer" || callee === "basic")
    return { kind: "auth", scheme: callee, verify: first ?? UNDEFINED };
  if (callee === "query.schema") return { kind: "query-schema", schema: first ?? UNDEFINED };
  if (callee === "setting") return { kind: "always", name: stringOf(first) ?? "" };
  if (/^body\.(?:json|form|multipart|text|bytes|stream)$/.test(callee))
    return readBody(member as BodyFormat, args);

  const text = stringOf(first);
  if (text === undefined) return CUSTOM;
  const lower = text.toLowerCase();
  if (callee === "host") return { kind: "host", name: lower };
  if (callee === "accepts" || callee === "contentType") {
    return { kind: callee === "accepts" ? callee : "content-type", type: lower.replace(/;.*/s, "").trim() };
  }
  if (callee === "header.is") {
    const value = stringOf(second);
    return value === undefined ? CUSTOM : { kind: "header-is", name: lower, value };
  }
  if (family !== "query" && family !== "header" && family !== "cookie") return CUSTOM;
  const codec = readCodec(member, second) ?? OPAQUE;
  return {
    kind: "value",
    source: family,
    name: family === "header" ? lower : text,
    codec,
    optional: false,
    list: false,
  };
};

const combine = (
  inner: FilterDescription,
  combinator: string,
  [other]: readonly Value[],
): FilterDescription => {
  switch (combinator) {
    case "and":
    case "or":
      return { kind: combinator, left: inner, right: readFilter(other) };
    case "chain":
    case "chainAsync":
    case "refine":
      return { kind: "and", left: inner, right: CUSTOM };
    case "map":
    case "recover":
    case "required":
      return { kind: combinator, inner };
    case "optional":
    case "default":
    case "list":
      return inner.kind === "value" ? { ...inner, optional: true, list: combinator === "list" } : CUSTOM;
    default:
      return CUSTOM;
  }
};

/** What a filter tests. Whatever cannot be read is `custom`. */
export const readFilter = (value: Value | undefined): FilterDescription => {
  if (value?.kind !== "call") return CUSTOM;
  const { name, receiver, args } = value;
  if (name === "not") return { kind: "not", inner: readFilter(args[0]) };
  if (name === "Filter.required") return combine(readFilter(args[0]), "required", []);
  if (!receiver) return readSource(value);
  if (name !== "()") return combine(readFilter(receiver), name.slice(1), args);
  const piped = receiver.kind === "call" && receiver.name.startsWith("Filter.");
  return piped ? combine(readFilter(args[0]), receiver.name.slice("Filter.".length), receiver.args) : CUSTOM;
};

/** A filter, or a predicate that only calls one, as ts-pattern's guards do: `(r) => signedIn(r)`. */
export const readGuard = (evaluator: Evaluator, value: Value, request: Value): FilterDescription => {
  if (value.kind !== "function") return readFilter(value);
  const result = value.node.async ? undefined : evaluator.result(value, [request]);
  return isCall(result, "()") && result.args[0] === request ? readFilter(result.receiver) : CUSTOM;
};

/** Whether the middle one of three arguments is a guard rather than a second pattern. */
export const isGuard = (value: Value): boolean => {
  let root = value;
  while (root.kind === "call" && root.receiver) root = root.receiver;
  if (root.kind === "call" || root.kind === "api") return !/^(?:P\.|path$|template$)/.test(root.name);
  return root.kind === "function" || root.kind === "unknown";
};

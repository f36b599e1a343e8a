import { type Primitive, primitive, stringOf, type Value } from "./value.js";

/** Source can double a string or a list at every line; past this size a value counts as unknown. */
export const LARGEST = 100_000;

const array = (items: readonly Value[]): Value | undefined =>
  items.length > LARGEST ? undefined : { kind: "array", items };

const primitivesOf = (values: readonly Value[]): Primitive[] | undefined =>
  values.every((value) => value.kind === "primitive") ? values.map(({ value }) => value) : undefined;

/** Known values written one after another, as a template literal or `+` does. */
export const concatenated = (values: readonly Value[], separator = ""): Value | undefined => {
  const texts = primitivesOf(values)?.map(String);
  const length = texts?.reduce((sum, text) => sum + text.length + separator.length, 0) ?? Infinity;
  return length > LARGEST ? undefined : primitive(texts?.join(separator));
};

const regExp = (args: readonly Value[]): Value | undefined => {
  const known = primitivesOf(args);
  try {
    return known && primitive(new RegExp(known[0] as string, known[1] as string | undefined));
  } catch {
    return undefined;
  }
};

/** The result of one of JavaScript's own functions, where it is known. */
export const callGlobal = (name: string, args: readonly Value[]): Value | undefined => {
  const [first] = args;
  if (name === "global.RegExp") return regExp(args);
  if (name === "global.String") return concatenated(args.slice(0, 1));
  if (name === "global.Object.freeze") return first;
  if (first?.kind !== "object") return undefined;
  if (name === "global.Object.values") return array([...first.members.values()]);
  if (name === "global.Object.entries") {
    return array(
      [...first.members].map(([key, value]) => ({ kind: "array", items: [primitive(key), value] })),
    );
  }
  return name === "global.Object.keys" ? array([...first.members.keys()].map(primitive)) : undefined;
};

type Apply = (callee: Value, args: readonly Value[]) => Value;

/** The result of a method of a list or a string, where it is known. */
export const callBuiltin = (
  receiver: Value,
  name: string,
  args: readonly Value[],
  apply: Apply,
): Value | undefined => {
  const [first, second] = args;
  const text = stringOf(receiver);
  const argument = stringOf(first);
  if (text !== undefined) {
    if (name === "toLowerCase" || name === "toUpperCase") return primitive(text[name]());
    if (name !== "split" || argument === undefined || second) return undefined;
    return array(text.split(argument).map(primitive));
  }
  if (receiver.kind !== "array" || args.some(({ kind }) => kind === "spread")) return undefined;
  const { items } = receiver;
  if (name === "map" && first) return array(items.map((item, at) => apply(first, [item, primitive(at)])));
  if (name === "reduce" && first && second) {
    return items.reduce((sum, item, at) => apply(first, [sum, item, primitive(at)]), second);
  }
  if (name === "concat" && args.every(({ kind }) => kind !== "unknown")) {
    return array(items.concat(...args.map((item) => (item.kind === "array" ? item.items : [item]))));
  }
  const joins =
    name === "join" && argument !== undefined && items.every((item) => stringOf(item) !== undefined);
  return joins ? concatenated(items, argument) : undefined;
};

/** A property of a list, a string or a regular expression, where it is known. */
export const builtinMember = (owner: Value, name: string): Value | undefined => {
  if (owner.kind === "array") {
    if (name === "length") return primitive(owner.items.length);
    return /^(?:0|[1-9]\d*)$/.test(name) ? (owner.items[Number(name)] ?? primitive(undefined)) : undefined;
  }
  const described = name === "source" || name === "flags";
  return owner.kind === "primitive" && owner.value instanceof RegExp && described
    ? primitive(owner.value[name])
    : undefined;
};

/** `left operator right`, for the operators that patterns are built with. */
export const operate = (operator: string, left: Value, right: Value): Value | undefined => {
  if (left.kind !== "primitive" || right.kind !== "primitive") return undefined;
  if (operator === "===" || operator === "!==") {
    return primitive((left.value === right.value) === (operator === "==="));
  }
  if (typeof left.value === "number" && typeof right.value === "number") {
    if (operator === "*") return primitive(left.value * right.value);
    return operator === "+" ? primitive(left.value + right.value) : undefined;
  }
  const hasText = typeof left.value === "string" || typeof right.value === "string";
  return operator === "+" && hasText ? concatenated([left, right]) : undefined;
};

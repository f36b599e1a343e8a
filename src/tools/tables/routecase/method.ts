import { method, STANDARD_METHODS, TOKEN } from "../../../pattern/method.js";
import { quoted } from "../../analysis/table/lower-header.js";
import { EVERYTHING, NOTHING, type Pattern } from "../../analysis/table/model.js";
import { isApi, isCall, stringOf, type Value } from "../../evaluation/value.js";
import { stringsOf } from "./codec.js";
import type { Notes } from "./notes.js";

/** Whether a value is one of routecase's method patterns. */
export const isMethod = (value: Value | undefined): boolean =>
  value?.kind === "api"
    ? value.name === "ANY" || STANDARD_METHODS.includes(value.name)
    : isCall(value, "method");

const checked = (name: string, notes: Notes): boolean => {
  const upper = name.toUpperCase();
  if (!TOKEN.test(name))
    notes.flawed(`${JSON.stringify(name)} is no method. Write the pattern as [GET, path(...)]`);
  else if (upper !== name && STANDARD_METHODS.includes(upper)) {
    notes.flawed(`Letter case matters in a method, so "${name}" is not ${upper}. Write ${upper}`);
  }
  return TOKEN.test(name);
};

const STANDARD = new Map<string, Pattern>(
  STANDARD_METHODS.map((name) => [name, { kind: "methods", names: method(name).names ?? [] }]),
);

const SHAPES: Readonly<Record<string, (text: string) => string>> = {
  "P.string.startsWith": (text) => `${text}.*`,
  "P.string.endsWith": (text) => `.*${text}`,
  "P.string.includes": (text) => `.*${text}.*`,
};

/** A pattern for the method, other than a combinator; `undefined` if it cannot be read. */
export const readMethod = (value: Value, notes: Notes): Pattern | undefined => {
  const plain = stringOf(value);
  if (plain !== undefined) return checked(plain, notes) ? { kind: "methods", names: [plain] } : NOTHING;
  if (isApi(value, "ANY") || isApi(value, "P.string")) return EVERYTHING;
  if (value.kind === "api") {
    return STANDARD.get(value.name);
  }
  if (value.kind !== "call") return undefined;
  const [given] = value.args;
  if (value.name === "P.string.regex" && given?.kind === "primitive" && given.value instanceof RegExp) {
    const { source, flags } = given.value;
    return /[gy]/.test(flags)
      ? undefined
      : { kind: "method-like", shape: new RegExp(`.*(?:${source}).*`, flags) };
  }
  const names = stringsOf(value.args);
  const [first, ...more] = names ?? [];
  const shape = Object.hasOwn(SHAPES, value.name) ? SHAPES[value.name] : undefined;
  if (shape && first !== undefined) return { kind: "method-like", shape: new RegExp(shape(quoted(first))) };
  if (value.name !== "method" || !names) return undefined;
  if (first === undefined) notes.flawed('method() takes no method. Name one, as in method("GET")');
  if (first === undefined || !names.every((name) => checked(name, notes))) return NOTHING;
  return { kind: "methods", names: method(first, ...more).names ?? [] };
};

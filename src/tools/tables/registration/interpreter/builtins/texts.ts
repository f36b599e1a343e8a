import { posix } from "node:path";
import { callUnknown } from "../escape.js";
import type { Machine } from "../machine.js";
import { concatenate, LONGEST_TEXT } from "../operators.js";
import { Expression, Instance, isPrimitive, Native, Unknown, type Value } from "../values.js";

const PURE =
  /^(?:to(?:Lower|Upper)Case|toString|trim(?:Start|End)?|slice|substr(?:ing)?|(?:starts|ends)With|includes|(?:i|lastI)ndexOf|split|replace(?:All)?|charAt|at)$/;

/** Whether matching could take long: it has a repeated group, or several repeats. */
const mayBacktrack = ({ source }: RegExp): boolean =>
  /\)[*+{]/.test(source) || source.split(/[*+{]/).length > 3;

/** A member of a string. */
export const textMember = (machine: Machine, text: string, key: string): Value => {
  if (key === "length") return text.length;
  if (/^\d+$/.test(key)) return text[Number(key)];
  if (key === "concat") return new Native((args) => concatenate([text, ...args]));
  if (!PURE.test(key)) return key in String.prototype ? new Unknown() : undefined;
  return new Native((args) => {
    const plain = args.map((arg) =>
      arg instanceof Expression && !mayBacktrack(arg.shape) ? arg.shape : arg,
    );
    if (text.length > 512 || !plain.every((arg) => arg instanceof RegExp || isPrimitive(arg)))
      return callUnknown(machine, args);
    try {
      const result: string | number | boolean | string[] = Reflect.apply(
        Reflect.get(String.prototype, key),
        text,
        plain,
      );
      if (typeof result === "string" && result.length > LONGEST_TEXT) return new Unknown();
      return Array.isArray(result) ? machine.list(result) : result;
    } catch {
      return new Unknown();
    }
  });
};

export const expressionMember = ({ shape }: Expression, key: string): Value =>
  key === "source" || key === "flags" ? shape[key] : new Unknown();

export const REGEXP: Native = /* @__PURE__ */ new Native(([source, flags]) => {
  const given = source instanceof Expression ? source.shape : source;
  try {
    const known =
      (typeof given === "string" || given instanceof RegExp) &&
      (flags === undefined || typeof flags === "string");
    return known ? new Expression(new RegExp(given, flags)) : new Unknown();
  } catch {
    return new Unknown();
  }
});

/** `node:path`, which is used for the paths of routes too. */
export const pathModule = (): Instance => {
  const module = Object.assign(new Instance(), { open: true, frozen: true });
  const join = new Native((args) =>
    args.every((arg) => typeof arg === "string") ? posix.join(...args) : new Unknown(),
  );
  module.members.set("join", join).set("posix", module).set("default", module);
  return module;
};

import { isMutated } from "../source/mutation.js";
import type { Binding } from "../source/scope.js";
import type { Identifier } from "../source/syntax.js";
import { declared } from "./declared.js";
import type { Evaluation } from "./evaluation.js";
import { globalNamed } from "./libraries.js";
import { type Frame, UNDEFINED, unknown, type Value } from "./value.js";

/** The frame that holds a name's value: that of the call that declares it. */
const homeOf = (binding: Binding, frame: Frame): Frame => {
  let home = frame;
  while (home.call && home.call.callee.node !== binding.owner) home = home.call.callee.frame;
  return home;
};

const firstValue = (evaluator: Evaluation, binding: Binding, home: Frame): Value => {
  let value = home.known.get(binding);
  if (value) return value;
  // Stands in while the value is worked out, which ends a cycle of definitions.
  const opaque = unknown({ module: home.module, node: binding.id });
  home.known.set(binding, opaque);
  value = declared(evaluator, binding.id, home) ?? opaque;
  const mutable = value.kind === "array" || value.kind === "object";
  if (mutable && isMutated(binding)) value = opaque;
  home.known.set(binding, value);
  return value;
};

/** The value of an identifier at the place where it is written. */
export const valueOfName = (evaluator: Evaluation, id: Identifier, frame: Frame): Value | undefined => {
  const binding = frame.module.scopes.bindings.get(id);
  if (!binding) return id.name === "undefined" ? UNDEFINED : globalNamed(id.name);
  return binding.reassigned ? undefined : firstValue(evaluator, binding, homeOf(binding, frame));
};

import { isFunction } from "../../../../source/syntax.js";
import { itemsOf, valuesOf } from "../choices.js";
import { isAwaited } from "../enter.js";
import { callUnknown } from "../escape.js";
import type { Machine } from "../machine.js";
import { Closure, isCallable, Native, Promised, Spread, Unknown, type Value } from "../values.js";

/** A member of a function. */
export const functionMember = (machine: Machine, target: Closure | Native, key: string): Value => {
  if (key === "call") return new Native(([self, ...args]) => machine.call(target, self, args), true);
  if (key === "apply") {
    return new Native(([self, list]) => {
      const args =
        list === undefined
          ? []
          : (valuesOf(machine, list) ?? [new Spread(itemsOf(machine, list), machine.when)]);
      return machine.call(target, self, args);
    });
  }
  if (key === "bind") {
    return new Native(([self, ...args]) =>
      Object.assign(new Native((more) => machine.call(target, self, [...args, ...more]), true), {
        bound: { target, self, args },
      }),
    );
  }
  if (key === "length" && target instanceof Closure && isFunction(target.node)) return arityOf(target);
  return key in Function.prototype ? new Unknown() : undefined;
};

/** The parameters of a function, without TypeScript's `this`. */
export const parametersOf = ({ node }: Closure) =>
  isFunction(node) ? node.params.filter((each) => each.type !== "Identifier" || each.name !== "this") : [];

/** A function's `length`. */
export const arityOf = (closure: Closure): number => {
  const parameters = parametersOf(closure);
  const end = parameters.findIndex(({ type }) => type === "AssignmentPattern" || type === "RestElement");
  return end < 0 ? parameters.length : end;
};

/** A member of a promise. */
export const promiseMember = (machine: Machine, promise: Promised, key: string): Value => {
  if (key === "catch" || key === "finally") {
    return new Native((args) => {
      callUnknown(machine, args);
      return promise;
    });
  }
  if (key !== "then") return undefined;
  return new Native(([callback, ...others]) => {
    const run = (): Value =>
      isCallable(callback)
        ? machine.call(callback, undefined, [promise.value])
        : callUnknown(machine, [callback, promise]);
    const result = isAwaited(machine) ? run() : machine.detached(run);
    callUnknown(machine, others);
    return new Promised(result);
  });
};

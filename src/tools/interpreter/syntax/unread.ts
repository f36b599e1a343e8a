import type { Node } from "oxc-parser";
import { primitive, UNDEFINED, type Value } from "../../evaluation/value.js";
import { changesThrough } from "../../source/mutation.js";
import { keyName, walk, wrapped } from "../../source/syntax.js";
import { isAssigned } from "../../source/target.js";
import type { Machine } from "../machine.js";
import type { Scope } from "../state/heap.js";
import { symbolic, Trait } from "../state/symbolic.js";
import { setComputed } from "./assign.js";
import { assignVariable, readVariable } from "./variable.js";

const isArgument = (node: Node): boolean => {
  const whole = wrapped(node);
  return (whole.parent as { arguments?: Node[] } | undefined)?.arguments?.includes(whole) === true;
};

/** What code that is not gone through may do, by its syntax: it writes what it assigns, and loses what it names. */
const effectsOfUnread = (machine: Machine, root: Node, scope: Scope): (() => void)[] => {
  const { module } = scope;
  const effects: (() => void)[] = [];
  walk(root, true, (node) => {
    const site = { module, node };
    const lose = (value: Value): number =>
      machine.escape(value, isArgument(node) || changesThrough(node) ? "given" : "lost", site);
    const self = scope.activation?.self;
    if (node.type === "ThisExpression" && self) effects.push(() => lose(self));
    if (node.type === "MemberExpression" && isAssigned(node)) {
      const name = keyName(node.property, node.computed);
      const key = name === undefined ? symbolic(site) : primitive(name);
      effects.push(() => setComputed(machine, symbolic(site), key, symbolic(site), site));
    }
    const binding = module.scopes.bindings.get(node);
    if (node.type !== "Identifier" || !binding || binding.id === node) return true;
    if (!scope.find(binding) && binding.id.parent?.parent?.type !== "ImportDeclaration") return true;
    effects.push(() => lose(readVariable(machine, node, scope)));
    if (isAssigned(node)) effects.push(() => assignVariable(machine, node, symbolic(site), scope));
    return true;
  });
  return effects;
};

/** Stands for an expression that is nested too deeply. */
export const skipExpression = (machine: Machine, node: Node, scope: Scope): Value => {
  for (const effect of effectsOfUnread(machine, node, scope)) effect();
  return symbolic({ module: scope.module, node }, Trait.miss);
};

/** Counts in what a function that is given up might still have done. Each effect gets an allowance of its own. */
export const abandonCall = (machine: Machine, node: Node, scope: Scope): void => {
  for (const effect of effectsOfUnread(machine, node, scope)) {
    machine.postpone(() =>
      machine.defer({ module: scope.module, node }, () => {
        effect();
        return UNDEFINED;
      }),
    );
  }
};

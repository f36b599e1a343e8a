// The members that a program puts on requests and responses, and through which a handler could reach `next`.
import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { isFunction, keyName, methodCall, unwrap, walk } from "../../../source/syntax.js";
import type { Machine } from "../interpreter/machine.js";
import type { Context } from "./resolve.js";

const HOLDER = /^(?:res|req|response|request)$/;

/** `res.locals.skip` as its names. One that is computed is `undefined`. */
const namesOf = (written: Node): (string | undefined)[] => {
  const names: (string | undefined)[] = [];
  let node = unwrap(written);
  for (; node.type === "MemberExpression"; node = unwrap(node.object)) {
    names.push(keyName(node.property, node.computed));
  }
  return [node.type === "Identifier" ? node.name : undefined, ...names.reverse()];
};

/** The function that a name was declared as. */
const functionNamed = (id: Node, module: Module): Node | undefined => {
  const declared = module.scopes.bindings.get(id)?.id;
  const parent = declared?.parent;
  if (parent?.type === "FunctionDeclaration") return parent.id === declared ? parent : undefined;
  const value = parent?.type === "VariableDeclarator" && parent.init ? unwrap(parent.init) : undefined;
  return value && isFunction(value) ? value : undefined;
};

/** Whether a value names `next` or `req.next`, itself or in a function that it names. `req.query.next` is neither. */
const usesNext = (value: Node, module: Module): boolean => {
  let found = false;
  const roots = new Set([value]);
  for (const root of roots) {
    walk(root, true, (node) => {
      if (node.type === "MemberExpression") {
        const names = namesOf(node);
        found ||= names.at(-1) === "next" && HOLDER.test(names.at(-2) ?? "this");
      } else if (node.type === "Identifier" && module.scopes.bindings.has(node)) {
        found ||= node.name === "next";
        roots.add(functionNamed(node, module) ?? value);
      }
      return found ? undefined : true;
    });
    if (found) break;
  }
  return found;
};

/** What a node stores, with the names of the place: by `=`, `Object.assign` or `Object.defineProperty`. */
const storedBy = (node: Node): [place: (string | undefined)[], value: Node][] => {
  if (node.type === "AssignmentExpression") return [[namesOf(node.left), node.right]];
  const method = methodCall(node);
  const [target, ...rest] = method?.call.arguments ?? [];
  if (!target) return [];
  if (method?.name === "defineProperty" && rest[0] && rest[1]) {
    return [[[...namesOf(target), keyName(rest[0], true)], rest[1]]];
  }
  if (method?.name !== "assign") return [];
  return rest
    .flatMap((source) => (source.type === "ObjectExpression" ? source.properties : []))
    .flatMap((each) =>
      each.type === "Property" ? [[[...namesOf(target), keyName(each.key, each.computed)], each.value]] : [],
    );
};

const keptIn = (module: Module): (string | undefined)[] => {
  const kept: (string | undefined)[] = [];
  if (!/\bnext\b/.test(module.text)) return kept;
  walk(module.program, true, (node) => {
    for (const [place, value] of storedBy(node)) {
      // Of `res.locals.skip` it is `locals`, since a handler may take that apart in any way.
      const at = place.slice(0, -1).findLastIndex((name) => HOLDER.test(name ?? ""));
      if (at >= 0 && usesNext(value, module)) kept.push(place[at + 1]);
    }
    return true;
  });
  return kept;
};

const kept = new WeakMap<Machine, ReadonlySet<string | undefined>>();

/** Whether the program gives a request or response a member of this name that may call `next`. */
export const mayKeepNext = (name: string, { machine }: Context): boolean => {
  if (!kept.has(machine)) {
    const modules = new Set([...machine.closures.values()].map(({ scope }) => scope.module));
    kept.set(machine, new Set([...modules].flatMap(keptIn)));
  }
  return kept.get(machine)?.has(name) === true;
};

// The members that a program puts on requests and responses, and through which a handler could reach `next`.
import type { Node } from "oxc-parser";
import type { Module } from "../../../source/module.js";
import { isFunction, keyName, methodCall, unwrap, walk } from "../../../source/syntax.js";
import type { Machine } from "../interpreter/machine.js";
import { type Context, firstValueOf } from "./resolve.js";

const HOLDER = /^(?:res|req|response|request)$/;
const SENT = /^(?:query|body|params|cookies|headers)$/;

/** `res.locals.skip` as its names. One that is computed is `undefined`. */
const namesOf = (written: Node): (string | undefined)[] => {
  const names: (string | undefined)[] = [];
  let node = unwrap(written);
  for (; node.type === "MemberExpression"; node = unwrap(node.object)) {
    names.push(keyName(node.property, node.computed));
  }
  return [node.type === "Identifier" ? node.name : undefined, ...names.reverse()];
};

/** Whether a name is only a label in data, as in `{ next: 2 }` and `req.query.next`. */
const isData = (name: Node, parent: Node | undefined): boolean =>
  parent?.type === "MemberExpression"
    ? parent.property === name && SENT.test(namesOf(parent.object).at(-1) ?? "")
    : parent?.type === "Property" && parent.value !== name && parent.parent?.type === "ObjectExpression";

/** Whether a value names any `next` that is not data, itself or in a function that it names. */
const usesNext = (value: Node, { scopes }: Module): boolean => {
  let found = false;
  const roots = new Set([value]);
  for (const root of roots) {
    walk(root, true, (node, _, parent) => {
      if (node.type !== "Identifier") return true;
      found ||= node.name === "next" && !isData(node, parent);
      const named = firstValueOf(scopes.bindings.get(node));
      if (named && isFunction(named)) roots.add(named);
      return true;
    });
    if (found) return true;
  }
  return false;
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
      const members = place.filter((_, at) => HOLDER.test(place[at - 1] ?? ""));
      if (members.length > 0 && usesNext(value, module)) kept.push(...members);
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

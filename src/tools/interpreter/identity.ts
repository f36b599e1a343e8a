import type { Node } from "oxc-parser";
import type { Value } from "../evaluation/value.js";
import type { Binding } from "../source/scope.js";
import { contains, walk } from "../source/syntax.js";
import type { Machine } from "./machine.js";
import { originalOf, snapshot } from "./snapshot.js";
import { idOf } from "./state/condition.js";
import { Closure, Reference } from "./state/heap.js";
import { entriesOf } from "./state/object.js";
import type { Symbolic } from "./state/symbolic.js";

const DEEPEST = 40;

/** Tells which values are the same, though they are unknown or were made apart. */
export class Identities {
  readonly #machine: Machine;
  readonly #numbers = new Map<unknown, number>();
  readonly #keys = new Map<Value, string>();

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  #numbered(thing: unknown): string {
    if (!this.#numbers.has(thing)) this.#numbers.set(thing, this.#numbers.size);
    return `#${this.#numbers.get(thing)}`;
  }

  /** The same text for two values only if they are built alike from the same parts. */
  of(value: Value, depth = 0): string {
    if (value.kind === "primitive") return `${typeof value.value}:${JSON.stringify(String(value.value))}`;
    if (value.kind === "api") return value.name;
    let key = this.#keys.get(value);
    if (key === undefined) {
      // Stands in meanwhile, which ends a cycle.
      key = this.#numbered(originalOf(value));
      this.#keys.set(value, key);
      if (depth < DEEPEST) key = this.#describe(value, (part) => this.of(part, depth + 1)) ?? key;
      this.#keys.set(value, key);
    }
    return key;
  }

  #describe(value: Value, inner: (part: Value) => string): string | undefined {
    const of = (name: string, parts: readonly Value[]): string =>
      this.#numbered(`${name}(${parts.map(inner)})`);
    if (value instanceof Closure) return this.#ofFunction(value, inner);
    if (value instanceof Reference) return value.exposure ? undefined : this.#ofObject(value, of);
    if (value.kind === "array") return of("[]", value.items);
    if (value.kind === "object")
      return of(JSON.stringify([...value.members.keys()]), [...value.members.values()]);
    if (value.kind === "call") {
      // A setting is told from another by identity, whatever its name.
      return value.name === "setting"
        ? undefined
        : of(value.name, [...(value.receiver ? [value.receiver] : []), ...value.args]);
    }
    const { origin, alternatives } = value as Symbolic;
    if (alternatives)
      return of(
        `?${alternatives.map(({ when }) => idOf(when))}`,
        alternatives.map((each) => each.value),
      );
    // Two calls of unknown code may give two things, whatever their arguments.
    return origin && origin.operator !== "()" && origin.operands.length > 0
      ? of(origin.operator, origin.operands)
      : undefined;
  }

  #ofObject(object: Reference, of: (name: string, parts: readonly Value[]) => string): string | undefined {
    if (object.entries) {
      const { entries, open } = entriesOf(this.#machine, object.entries, object);
      const plain = !open && entries.every(({ key, when }) => typeof key === "string" && when === true);
      return plain
        ? of(
            `${object.type} ${entries.map(({ key }) => key)}`,
            entries.map(({ value }) => value),
          )
        : undefined;
    }
    const copy = snapshot(this.#machine, object, object);
    return copy === object ? undefined : of("", [copy]);
  }

  /** A function is its text, and the values of the names in it. */
  #ofFunction(callee: Closure, inner: (part: Value) => string): string {
    const { node, scope, bound, module } = callee;
    if (bound) return this.#numbered(`bound(${[bound.target, bound.self, ...bound.args].map(inner)})`);
    const free = new Set<Binding>();
    let usesThis = false;
    walk(node as Node, true, (each) => {
      const binding = each.type === "Identifier" ? module.scopes.bindings.get(each) : undefined;
      if (binding && !contains(node, binding.id)) free.add(binding);
      usesThis ||= each.type === "ThisExpression" || each.type === "Super";
      return true;
    });
    const names = [...free].map((binding) => {
      const held = scope.find(binding);
      // By the name, not its value: an import has none until it is first read.
      if (!held || scope.top.variables.has(binding)) return this.#numbered(binding);
      return "kind" in held ? inner(held) : this.#numbered(held);
    });
    const self =
      usesThis && node.type === "ArrowFunctionExpression" ? this.#numbered(scope.activation?.self) : "";
    return this.#numbered(`${module.text.slice(node.start, node.end)}\0${self}\0${names}`);
  }
}

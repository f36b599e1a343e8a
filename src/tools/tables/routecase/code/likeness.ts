import { numberOf } from "../../../analysis/table/user-code.js";
import type { Functions } from "../../../evaluation/evaluation.js";
import type { SourceNode, Value } from "../../../evaluation/value.js";
import { bindingOf, rootOf, usesOf } from "./function-uses.js";

/** What stands for all values that are built alike. */
interface Token {
  readonly id: number;
}

/** A chain of routes can be thousands of calls deep, and is no filter. */
const DEEPEST = 60;

const textOf = ({ module, node }: SourceNode): string => module.text.slice(node.start, node.end);

/**
 * Tells which values are written alike: the same calls on the same parts, and functions with the same text that
 * close over such values. They probably behave alike, but what is unknown or keeps state may not.
 */
export class Likeness {
  readonly #evaluator: Functions;
  readonly #byKey = new Map<string, Token>();
  readonly #byValue = new WeakMap<Value, Token>();
  #made = 0;

  constructor(evaluator: Functions) {
    this.#evaluator = evaluator;
  }

  of(value: Value, depth = 0): Token {
    let token = this.#byValue.get(value);
    if (token) return token;
    // Stands in while the parts are looked at, for a function that names itself.
    token = { id: this.#made++ };
    this.#byValue.set(value, token);
    const key = depth < DEEPEST ? this.#keyOf(value, (part) => this.of(part, depth + 1).id) : undefined;
    if (key === undefined) return token;
    token = this.#byKey.get(key) ?? token;
    this.#byKey.set(key, token);
    this.#byValue.set(value, token);
    return token;
  }

  #keyOf(value: Value, idOf: (part: Value) => number): string | undefined {
    switch (value.kind) {
      case "primitive":
        return `${typeof value.value} ${String(value.value)}`;
      case "array":
        return `[${value.items.map(idOf)}]`;
      case "object":
        return `{${[...value.members].map(([name, member]) => `${JSON.stringify(name)}:${idOf(member)}`)}}`;
      case "call":
        // Each setting is a key of its own, whatever its name.
        if (value.name === "setting") return undefined;
        return `call ${value.receiver && idOf(value.receiver)} ${value.name} ${value.args.map(idOf)}`;
      case "function": {
        const text = textOf({ module: value.frame.module, node: value.node });
        const outer = [...usesOf(this.#evaluator, value).outer].map(([node, held]) => {
          const binding = bindingOf(value, rootOf(node));
          return binding?.reassigned ? `variable ${numberOf(binding)}` : idOf(held);
        });
        return `function ${outer} ${text}`;
      }
      case "unknown":
        return `unknown ${value.node.type === "CallExpression" ? textOf(value) : this.#evaluator.keyOf(value)}`;
      default:
        return undefined;
    }
  }
}

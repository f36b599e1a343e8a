import type { Node } from "oxc-parser";
import { chainEndingAt, isChainMethod } from "../source/chain.js";
import { exportsOf } from "../source/exports.js";
import type { Module } from "../source/module.js";
import type { Project } from "../source/project.js";
import { isFunction, methodCall, unwrap } from "../source/syntax.js";
import { builtinMember, callBuiltin, callGlobal, concatenated, operate } from "./builtins.js";
import { keyOf, listOf, objectOf } from "./collections.js";
import type { Evaluation } from "./evaluation.js";
import { apiMember, globalNamed } from "./libraries.js";
import { findExport, namespaceOf } from "./link.js";
import { valueOfName } from "./names.js";
import { returnedBy } from "./returned.js";
import {
  type Frame,
  type FunctionValue,
  isApi,
  isCall,
  primitive,
  type SourceNode,
  stringOf,
  truthOf,
  UNDEFINED,
  type Unknown,
  unknown,
  type Value,
} from "./value.js";

/** Bounds on nesting and on calls for one expression, so that recursive source ends in "unknown". */
const DEEPEST = 400;
const MOST_CALLS = 50_000;

/**
 * Works out single expressions on demand, for the build step, which has one file at a time and checks at run
 * time what may have changed. The linter needs the whole program, and has the interpreter.
 */
export class Evaluator implements Evaluation {
  readonly project: Project;
  readonly #tops = new Map<Module, Frame>();
  readonly #foreign = new Map<string, Unknown>();
  #depth = 0;
  #calls = 0;

  constructor(project: Project) {
    this.project = project;
  }

  /** The frame in which no function's arguments are known. */
  top(module: Module): Frame {
    if (!this.#tops.has(module)) this.#tops.set(module, { module, known: new Map() });
    return this.#tops.get(module) as Frame;
  }

  value(written: Node, frame: Frame): Value {
    const node = unwrap(written);
    if (node.type === "Literal") {
      const unsupported = "regex" in node && node.value === null;
      return unsupported ? unknown({ module: frame.module, node }) : primitive(node.value);
    }
    if (this.#depth === 0) this.#calls = 0;
    const remembered = node.type === "CallExpression" || isFunction(node);
    let value = remembered ? frame.known.get(node) : undefined;
    if (value) return value;
    if (this.#depth < DEEPEST) {
      this.#depth++;
      value = this.#compute(node, frame);
      this.#depth--;
    }
    value ??= unknown({ module: frame.module, node });
    if (remembered) frame.known.set(node, value);
    return value;
  }

  /** `owner[name]`. */
  member(owner: Value, name: string, site: SourceNode): Value {
    if (owner.kind === "api") return apiMember(owner, name);
    if (owner.kind === "object") {
      return owner.members.get(name) ?? (name in Object.prototype ? unknown(site) : UNDEFINED);
    }
    if (owner.kind === "unknown") {
      owner.members ??= new Map();
      if (!owner.members.has(name)) owner.members.set(name, unknown(site));
      return owner.members.get(name) as Unknown;
    }
    if (owner.kind !== "namespace") return builtinMember(owner, name) ?? unknown(site);
    const target = findExport(this.project, owner.module, name);
    // The default import of a CommonJS module is its `exports` object.
    if (!target) return name === "default" ? owner : unknown(site);
    if ("value" in target) return target.value;
    const value = this.value(target.node, this.top(target.module));
    return target.member === undefined ? value : this.member(value, target.member, site);
  }

  /** The expressions that a function may return for these arguments, and the frame to read them in. */
  returns(callee: FunctionValue, args: readonly Value[]): { nodes: Node[]; frame: Frame } {
    if (this.#depth === 0) this.#calls = 0;
    const frame: Frame = { module: callee.frame.module, call: { callee, args }, known: new Map() };
    if (callee.node.generator || ++this.#calls > MOST_CALLS) return { nodes: [], frame };
    return { nodes: returnedBy(callee.node, (test) => truthOf(this.value(test, frame))), frame };
  }

  /** What a function's body gives for these arguments, whether or not the function is async. */
  result(callee: FunctionValue, args: readonly Value[]): Value {
    const { nodes, frame } = this.returns(callee, args);
    const [only, other] = nodes;
    return only && !other ? this.value(only, frame) : unknown({ module: frame.module, node: callee.node });
  }

  /** `callee(...args)`. */
  apply(callee: Value, args: readonly Value[], site: SourceNode): Value {
    const { module, node } = site;
    if (callee.kind === "function" && !callee.node.async) {
      const result = this.result(callee, args);
      const opaque = result.kind === "unknown" && !args.includes(result);
      return opaque ? unknown(site) : result;
    }
    if (isCall(callee, "flow") && args.length === 1) return this.#pipe([...args, ...callee.args], site);
    if (callee.kind === "call") return { kind: "call", name: "()", receiver: callee, args, module, node };
    if (callee.kind !== "api") return unknown(site);
    if (callee.name === "pipe") return this.#pipe(args, site);
    if (callee.name === "global.require") return this.required(stringOf(args[0]), site);
    if (callee.name === "global.createRequire") return globalNamed("require") as Value;
    if (callee.name.startsWith("global.")) return callGlobal(callee.name, args) ?? unknown(site);
    return { kind: "call", name: callee.name, args, module, node };
  }

  #pipe([first, ...steps]: readonly Value[], site: SourceNode): Value {
    if (!first || first.kind === "spread") return unknown(site);
    return steps.reduce<Value>((value, step) => this.apply(step, [value], site), first);
  }

  /** What `import * as all from specifier` gives. */
  namespace(specifier: string, site: SourceNode): Value {
    const found = namespaceOf(this.project, specifier, site.module);
    if (found) return found;
    if (specifier === "node:module" || specifier === "module") {
      const createRequire = globalNamed("createRequire") as Value;
      return { kind: "object", members: new Map([["createRequire", createRequire]]), keys: new Map() };
    }
    // One value for each import, so that two uses of the same unknown export are known to be the same.
    const key = `${site.module.file}\0${specifier}`;
    if (!this.#foreign.has(key)) this.#foreign.set(key, unknown(site));
    return this.#foreign.get(key) as Unknown;
  }

  /** What `require(specifier)` gives. */
  required(specifier: string | undefined, site: SourceNode): Value {
    if (specifier === undefined) return unknown(site);
    const value = this.namespace(specifier, site);
    const whole = value.kind === "namespace" && exportsOf(value.module).whole;
    return whole ? this.value(whole, this.top(value.module)) : value;
  }

  #compute(node: Node, frame: Frame): Value | undefined {
    const site = { module: frame.module, node };
    const of = (child: Node): Value => this.value(child, frame);
    switch (node.type) {
      case "Identifier":
        return valueOfName(this, node, frame);
      case "CallExpression":
        return this.#call(node, frame);
      case "ArrowFunctionExpression":
      case "FunctionExpression":
      case "FunctionDeclaration":
        return { kind: "function", node, frame };
      case "ArrayExpression": {
        const items = listOf(this, node.elements, frame);
        const spread = items.find((item) => item.kind === "spread");
        return spread ? unknown(spread) : { kind: "array", items };
      }
      case "ObjectExpression":
        return objectOf(this, node, frame);
      case "MemberExpression": {
        const name = keyOf(this, node.property, node.computed, frame);
        return name === undefined ? undefined : this.member(of(node.object), name, site);
      }
      case "TemplateLiteral":
      case "TaggedTemplateExpression": {
        const raw = node.type === "TaggedTemplateExpression";
        if (raw && !isApi(of(node.tag), "global.String.raw")) return undefined;
        const { quasis, expressions } = raw ? node.quasi : node;
        const pieces = quasis.flatMap(({ value }, at) => {
          const text = primitive(raw ? value.raw : value.cooked);
          return at < expressions.length ? [text, of(expressions[at] as Node)] : [text];
        });
        return concatenated(pieces);
      }
      case "NewExpression":
        return isApi(of(node.callee), "global.RegExp")
          ? callGlobal("global.RegExp", listOf(this, node.arguments, frame))
          : undefined;
      case "BinaryExpression":
        return operate(node.operator, of(node.left), of(node.right));
      case "UnaryExpression": {
        const truth = node.operator === "!" ? truthOf(of(node.argument)) : undefined;
        return truth === undefined ? undefined : primitive(!truth);
      }
      case "ConditionalExpression": {
        const truth = truthOf(of(node.test));
        return truth === undefined ? undefined : of(truth ? node.consequent : node.alternate);
      }
      case "LogicalExpression": {
        const left = of(node.left);
        const truth = truthOf(left);
        if (truth === undefined) return undefined;
        const nullish = left.kind === "primitive" && (left.value ?? null) === null;
        return { "&&": truth, "||": !truth, "??": nullish }[node.operator] ? of(node.right) : left;
      }
      case "AwaitExpression": {
        const awaited = unwrap(node.argument);
        const specifier = awaited.type === "ImportExpression" ? stringOf(of(awaited.source)) : undefined;
        return specifier === undefined ? of(awaited) : this.namespace(specifier, site);
      }
      default:
        return undefined;
    }
  }

  #call(node: Extract<Node, { type: "CallExpression" }>, frame: Frame): Value {
    const site = { module: frame.module, node };
    const chain = chainEndingAt(node);
    const single = chain ? undefined : methodCall(node);
    if (!chain && !single) {
      return this.apply(this.value(node.callee, frame), listOf(this, node.arguments, frame), site);
    }
    const links = chain?.links ?? (single ? [single] : []);
    let value = this.value(links[0]?.receiver as Node, frame);
    for (const { call, name } of links) {
      if (chain && this.#depth === 1) this.#calls = 0;
      const args = listOf(this, call.arguments, frame);
      value = this.#invoke(value, name, args, { module: frame.module, node: call });
    }
    return value;
  }

  #invoke(receiver: Value, name: string, args: readonly Value[], site: SourceNode): Value {
    // Kept on an unknown receiver too: a chain may still hold routes, and a filter still be required.
    const telling = isChainMethod(name) || name === "required" || name === "and";
    if (receiver.kind === "call" || (receiver.kind === "unknown" && telling)) {
      return { kind: "call", name: `.${name}`, receiver, args, module: site.module, node: site.node };
    }
    const apply = (callee: Value, given: readonly Value[]): Value => this.apply(callee, given, site);
    return callBuiltin(receiver, name, args, apply) ?? apply(this.member(receiver, name, site), args);
  }
}

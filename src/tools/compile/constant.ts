import type { CallExpression, Node } from "oxc-parser";
import { match } from "ts-pattern";
import type { Module } from "../source/module.js";
import { isMutated } from "../source/mutation.js";
import type { Binding } from "../source/scope.js";
import { type FunctionNode, isFunction, keyName, methodCall, unwrap } from "../source/syntax.js";
import { type Builder, builderNamed, methodNamed, type Use } from "./builders.js";
import { capturesNothing, isTopLevel } from "./closure.js";
import { DEEPEST, type Definitions, soleResult } from "./definition.js";
import { type Constant, isPrimitive, isReusable, madeBy, type Variable } from "./reusable.js";
import { isOnlyInCases, OPAQUE, sharedValueOf } from "./shared-value.js";

interface Place {
  readonly module: Module;
  /** In the body of a helper, what its parameters were given. */
  readonly parameters?: ReadonlyMap<Binding | undefined, Constant>;
  /** Whether the chain can see the names that are written here. */
  readonly visible: boolean;
  readonly depth: number;
}

type Found = Constant | Variable;

const PRIMITIVE: Constant = { kind: "primitive" };
const MOST_STEPS = 20_000;
const variable = (node: Node): Variable => ({ kind: "variable", node });

/** Decides whether one argument of a chain can be evaluated once for all requests, and notes what it reads. */
export class Constancy {
  /** Names that keep their value, but may not have it yet when the first request comes. */
  readonly settled: string[] = [];
  /** Reads that source cannot prove to stay the same. Each request compares them. */
  readonly watched: string[] = [];
  readonly found: Found;
  readonly #definitions: Definitions;
  readonly #textOf: (node: Node) => string;
  #steps = 0;

  constructor(expression: Node, module: Module, definitions: Definitions) {
    this.#definitions = definitions;
    this.#textOf = ({ start, end }) => module.text.slice(start, end);
    this.found = this.#check(expression, { module, visible: true, depth: 0 });
  }

  /** `next` of the items of a list, with spreads opened, unless one is variable. */
  #all(nodes: readonly (Node | null)[], place: Place, next: (items: Constant[]) => Found): Found {
    const items: Constant[] = [];
    for (const node of nodes) {
      const spread = node?.type === "SpreadElement";
      const found = spread ? this.#spread(node, place) : node ? this.#check(node, place) : PRIMITIVE;
      if (found.kind === "variable") return found;
      items.push(...(spread && found.kind === "container" ? found.members : [found]));
    }
    return next(items);
  }

  #check(written: Node, place: Place): Found {
    const node = unwrap(written);
    if (place.depth > DEEPEST || ++this.#steps > MOST_STEPS) return variable(node);
    if (isFunction(node)) return capturesNothing(node, place.module) ? { kind: "function" } : variable(node);
    const container = (members: Constant[]): Found => ({ kind: "container", members });
    // An object becomes text by its own code, which may give another each time.
    const computed = (...operands: Node[]): Found =>
      this.#all(operands, place, (all) =>
        all.every(isPrimitive) ? PRIMITIVE : this.#watch(node, place, PRIMITIVE),
      );
    return match(node as Node)
      .returnType<Found>()
      .with({ type: "Literal" }, (literal) =>
        "regex" in literal ? { kind: "regex", remembers: /[gy]/.test(literal.regex.flags) } : PRIMITIVE,
      )
      .with({ type: "Identifier" }, () => this.#name(node, place))
      .with({ type: "MemberExpression" }, (member) => this.#member(member, place))
      .with({ type: "CallExpression" }, (call) => this.#call(call, place))
      .with({ type: "ArrayExpression" }, ({ elements }) => this.#all(elements, place, container))
      .with({ type: "ObjectExpression" }, ({ properties }) =>
        properties.every((one) => one.type === "Property" && !one.computed && one.kind === "init")
          ? this.#all(
              properties.map((one) => ("value" in one ? one.value : one)),
              place,
              container,
            )
          : variable(node),
      )
      .with({ type: "TemplateLiteral" }, ({ expressions }) => computed(...(expressions as Node[])))
      .with({ type: "BinaryExpression" }, ({ operator, left, right }) =>
        /^[-+*/]$/.test(operator) ? computed(left, right) : variable(node),
      )
      .with({ type: "UnaryExpression", operator: "-" }, ({ argument }) => computed(argument))
      .otherwise(() => variable(node));
  }

  #watch(node: Node, place: Place, value: Constant): Found {
    if (!place.visible) return variable(node);
    // The `null` keeps an item that moves from one list to the next from passing for no change.
    this.watched.push(this.#textOf(node) + (node.type === "SpreadElement" ? ", null" : ""));
    return value;
  }

  /** Whether this is a name that all requests share, or a member of one. */
  #isShared(node: Node, { module }: Place): boolean {
    let owner = unwrap(node);
    while (owner.type === "MemberExpression" && keyName(owner.property, owner.computed) !== undefined) {
      owner = unwrap(owner.object);
    }
    const binding = module.scopes.bindings.get(owner);
    return binding ? isTopLevel(binding, module) : owner.type === "Identifier" && owner.name !== "arguments";
  }

  #spread(node: Extract<Node, { type: "SpreadElement" }>, place: Place): Found {
    if (this.#isShared(node.argument, place)) return this.#watch(node, place, OPAQUE);
    const found = this.#check(node.argument, place);
    return found.kind === "container" || found.kind === "variable" ? found : variable(node);
  }

  #member(node: Extract<Node, { type: "MemberExpression" }>, place: Place): Found {
    const { module } = place;
    const value = sharedValueOf(node, module, this.#definitions);
    if (this.#definitions.of(node, module).kind === "api") return value;
    if (!this.#isShared(node, place)) return variable(node);
    const owner = this.#definitions.of(node.object, module);
    const name = keyName(node.property, node.computed) as string;
    const stays = owner.kind === "namespace" && this.#definitions.exportStays(owner.module, name);
    if (stays && place.visible) this.settled.push(this.#textOf(node));
    // A member can change, though the name of its owner does not.
    return stays ? value : this.#watch(node, place, value);
  }

  #name(id: Node, place: Place): Found {
    const { module, depth } = place;
    const binding = module.scopes.bindings.get(id);
    if (!binding) return "name" in id && id.name === "undefined" ? PRIMITIVE : variable(id);
    if (binding.reassigned || isMutated(binding)) return variable(id);
    const given = place.parameters?.get(binding);
    if (given) return given;
    const shared = (): Constant => sharedValueOf(id, module, this.#definitions);
    if (this.#definitions.of(id, module).kind === "api") return shared();
    if (isTopLevel(binding, module)) {
      if (!this.#definitions.stays(binding, module)) return this.#watch(id, place, OPAQUE);
      if (place.visible) this.settled.push(binding.id.name);
      return shared();
    }
    const declarator = binding.id.parent;
    if (declarator?.type !== "VariableDeclarator" || !declarator.init) return variable(id);
    if (!this.#definitions.stays(binding, module)) return variable(id);
    // What it reads was read when it was declared, where other names may be in scope.
    const found = this.#check(declarator.init, { module, visible: false, depth: depth + 1 });
    // Other code of the same request may fill a list or an object before the chain reads it.
    const open =
      found.kind === "container" && !isOnlyInCases(binding) && !this.#isOnlyInPatterns(binding, module);
    return found.kind === "variable" || open ? variable(id) : found;
  }

  #isOnlyInPatterns({ references }: Binding, module: Module): boolean {
    return references.every(({ parent }) => {
      const call = parent?.type === "SpreadElement" ? parent.parent : parent;
      const callee = call?.type === "CallExpression" ? this.#definitions.of(call.callee, module) : undefined;
      return callee?.kind === "api" && builderNamed(callee.name)?.made === "pattern";
    });
  }

  #call(node: CallExpression, place: Place): Found {
    const callee = this.#definitions.of(node.callee, place.module);
    const hasSpread = node.arguments.some(({ type }) => type === "SpreadElement");
    const built = (builder: Builder | undefined, args: readonly Constant[]): Found => {
      const uses = builder?.uses;
      const usesAt = (at: number): readonly Use[] =>
        hasSpread ? (uses ?? []) : [uses?.[at] ?? (uses?.at(-1) as Use)];
      // Our own builders match with a copy that has no such flag.
      const copied = (arg: Constant): boolean =>
        arg.kind === "regex" && (builder?.made === "pattern" || builder?.made === "filter");
      const fits = (arg: Constant, use: Use): boolean =>
        (use === "kept" && copied(arg)) || isReusable(arg, use);
      const reusable = uses && args.every((arg, at) => usesAt(at).every((use) => fits(arg, use)));
      return reusable ? { kind: "built", made: builder.made } : variable(node);
    };
    if (callee.kind === "api") {
      const builder = builderNamed(callee.name);
      if (!builder && callee.name !== "pipe") return variable(node);
      return this.#all(node.arguments, place, (args) => {
        if (builder) return built(builder, args);
        const filters =
          args.length > 0 && args.every((arg, at) => madeBy(arg) === (at === 0 ? "filter" : "step"));
        return filters ? { kind: "built", made: "filter" } : variable(node);
      });
    }
    if (callee.kind === "source" && isFunction(callee.node)) {
      return this.#helper(node, callee.node, callee.module, place);
    }
    const method = methodCall(node);
    const receiver = method && this.#check(method.receiver, place);
    if (!receiver || receiver.kind === "variable") return variable(node);
    return this.#all(node.arguments, place, (args) =>
      built(methodNamed(method.name, madeBy(receiver)), args),
    );
  }

  /** A call of a function whose body only returns an expression. */
  #helper(call: CallExpression, helper: FunctionNode, module: Module, place: Place): Found {
    const result = soleResult(helper);
    const params = (helper.params as Node[]).filter((param) => !("name" in param && param.name === "this"));
    const named = params.filter(({ type }) => type === "Identifier").length;
    const plain = params.every(({ type }) => type === "Identifier" || type === "RestElement");
    const placed = call.arguments.slice(0, named).every(({ type }) => type !== "SpreadElement");
    if (!result || !plain || !placed || !capturesNothing(helper, module)) return variable(call);
    return this.#all([call.callee, ...call.arguments], place, ([, ...args]) => {
      const parameters = new Map(
        params.map((param, at): [Binding | undefined, Constant] =>
          param.type === "RestElement"
            ? [module.scopes.bindings.get(param.argument), { kind: "container", members: args.slice(at) }]
            : [module.scopes.bindings.get(param), args[at] ?? PRIMITIVE],
        ),
      );
      const found = this.#check(result, { module, parameters, visible: false, depth: place.depth + 1 });
      return found.kind === "variable" ? variable(call) : found;
    });
  }
}

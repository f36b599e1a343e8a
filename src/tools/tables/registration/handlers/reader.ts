import type { Node } from "oxc-parser";
import { isFunction, keyName, methodCall, unwrap, walk, wrapped } from "../../../source/syntax.js";
import { isAssigned } from "../../../source/target.js";
import { parametersOf } from "../interpreter/builtins/functions.js";
import type { Machine } from "../interpreter/machine.js";
import { Closure, Native, optionsOf, Unknown, type Value } from "../interpreter/values.js";
import { type Conduct, type Convention, conductOfUnread, type Role } from "./conduct.js";
import { conductOfMember, conductOfStoredRequest } from "./members.js";
import { conductOfNext, isRejectionHandler } from "./next-argument.js";
import { type Context, resolve } from "./resolve.js";
import { isInFile, mayRejectWithNothing } from "./signs.js";

/** The role of a value; or, for a list of arguments, of each item. */
type Held = Role | readonly (Role | undefined)[];

const DEEPEST = 12;
const ONLY_TESTS = /^(?:UnaryExpression|BinaryExpression|IfStatement|ExpressionStatement|TS\w+)$/;

const hasNext = (held: Held): boolean => (typeof held === "string" ? held === "next" : held.includes("next"));

const argumentsIn = ({ node, scope }: Closure): Node[] => {
  const found: Node[] = [];
  if (
    node.type === "ArrowFunctionExpression" ||
    !scope.module.text.slice(node.start, node.end).includes("arguments")
  )
    return found;
  walk(node, true, (inner, _, parent) => {
    if (
      inner.type === "Identifier" &&
      inner.name === "arguments" &&
      !(parent && "key" in parent && parent.key === inner) &&
      !(parent?.type === "MemberExpression" && parent.property === inner)
    )
      found.push(inner);
    return inner !== node && isFunction(inner) && inner.type !== "ArrowFunctionExpression" ? undefined : true;
  });
  return found;
};

/** Reads what one handler may do, by following each use of its parameters, also into the functions that it calls. */
class HandlerReader {
  readonly found = new Set<Conduct>();
  readonly #machine: Machine;
  readonly #convention: Convention;
  readonly #errors = new Set<Node>();
  readonly #seen = new Map<Closure | Node, Set<string>>();
  #depth = 0;

  constructor(machine: Machine, convention: Convention) {
    this.#machine = machine;
    this.#convention = convention;
  }

  #add(conducts: readonly Conduct[]): void {
    // Further down, it is mostly a shared function that sends errors too.
    for (const conduct of conducts) if (conduct !== "serves" || this.#depth <= 2) this.found.add(conduct);
  }

  /** A value has gone where it cannot be followed. */
  #lose(held: Held, origin?: string): void {
    if (hasNext(held)) this.#add(conductOfUnread(origin));
  }

  /** Follows a call whose arguments have these roles. */
  call(callees: Value, self: Value, roles: readonly (Role | undefined)[]): void {
    for (const callee of optionsOf(callees)) {
      if (callee instanceof Native && callee.bound) {
        this.call(callee.bound.target, callee.bound.self, [
          ...callee.bound.args.map(() => undefined),
          ...roles,
        ]);
      } else if (callee instanceof Closure && isFunction(callee.node) && this.#depth < DEEPEST) {
        const seen = this.#seen.get(callee) ?? new Set();
        if (seen.has(String(roles))) continue;
        this.#seen.set(callee, seen.add(String(roles)));
        this.#depth++;
        this.#enter({ machine: this.#machine, closure: callee, self }, roles);
        this.#depth--;
      } else this.#lose(roles, callee instanceof Unknown ? callee.origin : undefined);
    }
  }

  #enter(context: Context, roles: readonly (Role | undefined)[]): void {
    const parameters = parametersOf(context.closure);
    const { node, scope } = context.closure;
    const source = scope.module.text.slice(node.start, node.end);
    if (/\beval\s*\(/.test(source)) this.#lose(roles);
    if (this.#convention.readsResult && isInFile(/["'`](?:next|route)["'`]/, context)) this.#lose(roles);
    // Express hands what is thrown to `next`.
    const [, thrown] = /\bthrow\s*["'`](router?)["'`]/.exec(source) ?? [];
    if (thrown && this.#convention.readsArgument) this.found.add(`leaves ${thrown}` as Conduct);
    if (parameters[0] && roles[0] === "error") this.#errors.add(parameters[0]);
    this.#bind({ type: "ArrayPattern", elements: parameters } as Node, roles, context);
    for (const use of argumentsIn(context.closure)) this.#use(use, roles, context);
  }

  #bind(target: Node, held: Held, context: Context): void {
    if (target.type === "AssignmentPattern") this.#bind(target.left, held, context);
    else if (target.type === "Identifier") {
      const uses = context.closure.scope.module.scopes.bindings.get(target)?.references ?? [];
      for (const use of uses) if (!isAssigned(use)) this.#use(use, held, context);
    } else if (target.type === "ArrayPattern" && typeof held !== "string") {
      target.elements.forEach((element, at) => {
        const role = held[at];
        if (element?.type === "RestElement") this.#bind(element.argument, held.slice(at), context);
        else if (element && role) this.#bind(element, role, context);
      });
    } else if (target.type === "ObjectPattern" && held === "request") {
      for (const each of target.properties) {
        if (each.type === "Property" && keyName(each.key, each.computed) === "next") this.#lose("next");
      }
    } else this.#lose(held);
  }

  #use(written: Node, held: Held, context: Context): void {
    const node = wrapped(written);
    const parent = node.parent as Node;
    if (held === "error" || ONLY_TESTS.test(parent.type)) return;
    if (parent.type === "VariableDeclarator") {
      const seen = this.#seen.get(parent) ?? new Set();
      const key = `${held} ${this.#depth}`;
      if (seen.has(key)) return;
      this.#seen.set(parent, seen.add(key));
      this.#bind(parent.id, held, context);
      seen.delete(key);
    } else if (parent.type === "MemberExpression" && parent.object === node)
      this.#member(parent, held, context);
    else if (parent.type === "CallExpression" && parent.callee === node) {
      if (held === "next")
        this.#add(
          this.#convention.readsArgument
            ? conductOfNext(parent.arguments[0], context, this.#errors)
            : ["passes"],
        );
    } else if (parent.type === "CallExpression") this.#argument(parent, node, held, context);
    else if (parent.type === "SpreadElement" && parent.parent?.type === "CallExpression")
      this.#argument(parent.parent, parent, held, context);
    else if (held === "request") this.#add(conductOfStoredRequest(context));
    else this.#lose(held);
  }

  #member(member: Extract<Node, { type: "MemberExpression" }>, held: Held, context: Context): void {
    if (held === "next") this.#lose(held);
    else if (typeof held === "string") {
      const result = conductOfMember(member, held, context);
      if (typeof result === "string") this.#use(member, result, context);
      else this.#add(result);
    } else {
      const key = keyName(member.property, member.computed);
      const { text } = context.closure.scope.module;
      const last = /^[\w$]+\.length\s*-\s*1$/.test(text.slice(member.property.start, member.property.end));
      const role = last ? held.at(-1) : held[Number(key)];
      if (role) this.#use(member, role, context);
      else if (!/^(?:length|\d+)$/.test(key ?? "")) this.#lose(held);
    }
  }

  #argument(
    call: Extract<Node, { type: "CallExpression" }>,
    argument: Node,
    held: Held,
    context: Context,
  ): void {
    if (held === "next" && this.#convention.readsArgument && isRejectionHandler(argument)) {
      if (mayRejectWithNothing(context)) this.found.add("passes");
      return;
    }
    const method = methodCall(call);
    const indirect = method?.name === "call" || method?.name === "apply";
    const at = call.arguments.indexOf(argument as never);
    if (method?.name === "assign" && held === "request" && at === 0) {
      if (/\b(?:url|method)\b/.test(context.closure.scope.module.text.slice(call.start, call.end)))
        this.found.add("rewrites");
      return;
    }
    const listed = argument.type === "SpreadElement" || method?.name === "apply";
    const shifted = call.arguments.slice(0, at).some(({ type }) => type === "SpreadElement");
    if (shifted || listed === (typeof held === "string") || (indirect && at === 0)) {
      this.#lose(held);
      return;
    }
    const before = Array<undefined>(indirect ? at - 1 : at).fill(undefined);
    const callee = resolve(indirect ? method.receiver : unwrap(call.callee), context);
    // Without the request before it, `next` is a plain callback, as in `session.save(next)`.
    if (held === "next" && before.length === 0 && callee instanceof Unknown) {
      this.found.add("passes");
      return;
    }
    const receiver = indirect ? call.arguments[0] : method?.receiver;
    this.call(callee, receiver ? resolve(receiver, context) : undefined, [...before, ...[held].flat()]);
  }
}

/** Everything that a handler may do when the framework calls it. */
export const conductOf = (machine: Machine, handler: Value, convention: Convention): ReadonlySet<Conduct> => {
  const reader = new HandlerReader(machine, convention);
  reader.call(handler, new Unknown(), convention.roles);
  return reader.found;
};

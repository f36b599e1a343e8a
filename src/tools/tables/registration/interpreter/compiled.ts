import type { Node } from "oxc-parser";
import { isFunction } from "../../../source/syntax.js";
import { lose } from "./escape.js";
import type { Machine } from "./machine.js";
import { copyMembers, keysOf } from "./members.js";
import { type Closure, Instance, Native, Unknown, type Value } from "./values.js";

// Compilers' helpers are known by what they contain, since a minifier takes their names.
const LONGEST_HELPER = 700;

const kinds = new WeakMap<Node, "loader" | "interop" | "other">();

const kindOf = ({ node, scope }: Closure): string => {
  if (!kinds.has(node)) {
    const text = node.end - node.start < LONGEST_HELPER ? scope.module.text.slice(node.start, node.end) : "";
    const arity = isFunction(node) ? node.params.length : 0;
    const cached =
      /\bexports"?:\s*\{\s*\}/.test(text) &&
      (arity === 0 || (arity === 1 && /\]\s*(?:\.call)?\(/.test(text)));
    const once = arity === 0 && /^[^&]{0,60}\b([\w$]+)\s*&&.*\(\1\s*=\s*0\)/s.test(text);
    // webpack's, which calls `.d`, gives a function and not the module.
    const interop =
      arity > 0 && /\.__esModule\b/.test(text) && /\bdefault\b|Default\(/.test(text) && !/\.d\(/.test(text);
    kinds.set(node, cached || once ? "loader" : interop ? "interop" : "other");
  }
  return kinds.get(node) as string;
};

/** Whether a function runs a bundled module on its first call, as esbuild's, Rolldown's and webpack's do. */
export const isLoader = (closure: Closure): boolean => kindOf(closure) === "loader";

const isPackage = (value: Value): boolean =>
  (value instanceof Unknown && value.origin !== undefined) ||
  (value instanceof Instance && value.members.get("default") === value);

/** Whether a call only gives a package a `default`, which every package here has already. */
export const isInterop = (closure: Closure, args: readonly Value[]): boolean =>
  isPackage(args[0]) && kindOf(closure) === "interop";

/** What a default import gives. */
export const defaultOf = (machine: Machine, exports: Value): Value =>
  exports instanceof Instance && exports.members.has("__esModule")
    ? machine.member(exports, "default")
    : exports;

/** Adds to a module's exports those of another, as `export *` does. */
export const exportAll = (machine: Machine, source: Value, exports: Value): undefined => {
  if (!(exports instanceof Instance)) return;
  exports.open ||= !(source instanceof Instance) || source.open;
  for (const key of source instanceof Instance ? keysOf(source) : []) {
    if (key !== "default" && !exports.members.has(key))
      exports.members.set(key, () => machine.member(source, key));
  }
};

/** The helpers of TypeScript and Babel that are easier to know than to follow, by name. */
export const helpersFor = (machine: Machine): ReadonlyMap<string, Native> => {
  const withDefault = new Native(([exports]) => {
    if (!(exports instanceof Instance) || isPackage(exports) || exports.members.has("__esModule"))
      return exports;
    const namespace = new Instance(machine.when);
    if (!exports.host) copyMembers(machine, namespace, exports);
    namespace.members.set("default", exports);
    return namespace;
  });
  const asAsync = new Native(([body]) => body);
  return new Map([
    ["__importDefault", withDefault],
    ["__importStar", withDefault],
    ["_interopRequireDefault", withDefault],
    ["_interopRequireWildcard", withDefault],
    ["__exportStar", new Native(([source, exports]) => exportAll(machine, source, exports))],
    ["__awaiter", new Native(([self, , , body]) => machine.call(body, self, []))],
    ["__async", new Native(([self, , body]) => machine.call(body, self, []))],
    ["_asyncToGenerator", asAsync],
    ["_async_to_generator", asAsync],
    ["__name", new Native(([target]) => target)],
    [
      "__decorate",
      new Native(([, target, key]) => {
        if (typeof key !== "string" || !(target instanceof Instance)) return target;
        lose(machine, machine.member(target, key));
        target.members.set(key, new Unknown());
        return undefined;
      }),
    ],
  ]);
};

/** The name that a function is declared under, through `(this && this.name) || function`. */
export const declaredName = (node: Node): string | undefined => {
  let outer = node;
  while (outer.parent?.type === "LogicalExpression") outer = outer.parent;
  const id =
    outer.parent?.type === "VariableDeclarator"
      ? outer.parent.id
      : "id" in node
        ? (node.id as Node | null)
        : null;
  return id?.type === "Identifier" ? id.name : undefined;
};

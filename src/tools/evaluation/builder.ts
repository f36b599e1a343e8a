import type { Node } from "oxc-parser";
import { addsCase, chainEndingAt, chainFrom, closesChain, isChainMethod } from "../source/chain.js";
import { type Binding, isAssigned } from "../source/scope.js";
import { contains, isFunction, unwrap, wrapped } from "../source/syntax.js";
import { listOf } from "./collections.js";
import type { Evaluation } from "./evaluation.js";
import { turnsOf } from "./loop.js";
import type { Call, Frame, Value } from "./value.js";

/** The name of a link in a chain that stands for cases which may be added out of sight. */
export const GAP = "...";

export const withGap = (builder: Call): Call =>
  builder.name === GAP ? builder : { ...builder, name: GAP, receiver: builder, args: [] };

/** Whether a value is a chain to which cases can still be added. */
export const isBuilder = (value: Value): value is Call => {
  if (value.kind !== "call") return false;
  const method = value.name.slice(1);
  if (value.receiver) return value.name === GAP || (isChainMethod(method) && !closesChain(method));
  return value.name === "router" || value.name === "match" || value.name === "ts-pattern.match";
};

const extendsItself = (assignment: Node | null | undefined): boolean => {
  if (assignment?.type !== "AssignmentExpression" || assignment.left.type !== "Identifier") return false;
  const root = chainEndingAt(unwrap(assignment.right))?.root;
  return root?.type === "Identifier" && root.name === assignment.left.name;
};

const extended = new WeakMap<Binding, boolean>();

/** Whether every assignment to a name has the form `name = name.with(…)`. */
export const onlyExtended = (binding: Binding): boolean => {
  if (!extended.has(binding)) {
    const targets = binding.references.filter(isAssigned);
    extended.set(binding, targets.length > 0 && targets.every(({ parent }) => extendsItself(parent)));
  }
  return extended.get(binding) as boolean;
};

const UNCONDITIONAL =
  /^(?:(?:Member|Call|Assignment|Await|Array|Object|TS\w+)Expression|Property|Variable\w+|Export\w+|(?:Expression|Return)Statement)$/;

/** Whether `use` is evaluated just once whenever `statement` is. */
const runsOnce = (use: Node, statement: Node): boolean => {
  for (let node = use; node !== statement; node = node.parent as Node) {
    if (!UNCONDITIONAL.test((node.parent as Node).type)) return false;
  }
  return true;
};

const childHolding = (block: Node, use: Node): Node => {
  let node = use;
  while (node.parent !== block) node = node.parent as Node;
  return node;
};

/** The block in which a name is declared. */
const blockOf = ({ id }: Binding): Node => {
  let node: Node = id;
  while (node.type !== "Program" && node.type !== "BlockStatement" && !isFunction(node))
    node = node.parent as Node;
  return isFunction(node) ? (node.body as Node) : node;
};

/**
 * What a named builder holds at each use, as statements such as `builder.with(…);` add to it. A use that
 * may run at any time, or more than once, is left out.
 */
export const statesOf = (
  evaluator: Evaluation,
  binding: Binding,
  first: Call,
  home: Frame,
): Map<Node, Value> => {
  const states = new Map<Node, Value>();
  let root = first;
  while (root.receiver?.kind === "call") root = root.receiver;
  // Another module may have added to an imported one.
  let state = binding.id.parent?.type.startsWith("Import") ? withGap(first) : first;

  const add = (use: Node, frame: Frame): void => {
    states.set(use, state);
    const links = chainFrom(use);
    const last = links.at(-1);
    const user = wrapped(last?.call ?? use).parent;
    // ts-pattern's `with` leaves its receiver as it was.
    if (root.name === "ts-pattern.match" && !extendsItself(user)) return;
    for (const { name, call } of links.filter((link) => addsCase(link.name))) {
      const args = listOf(evaluator, call.arguments, frame);
      state = { kind: "call", name: `.${name}`, receiver: state, args, module: frame.module, node: call };
    }
    const shared = user?.type !== "ExpressionStatement" && !extendsItself(user);
    if (shared && !(last && closesChain(last.name))) state = withGap(state);
  };

  const run = (statement: Node, uses: readonly Node[], frame: Frame): void => {
    if (statement.type === "Program" || statement.type === "BlockStatement") {
      const groups = new Map<Node, Node[]>();
      for (const use of uses) {
        const child = childHolding(statement, use);
        if (!groups.get(child)?.push(use)) groups.set(child, [use]);
      }
      for (const [child, inside] of groups) run(child, inside, frame);
      return;
    }
    const loop = turnsOf(evaluator, statement, frame);
    if (loop && uses.every((use) => contains(loop.body, use))) {
      for (const turn of loop.turns) run(loop.body, uses, turn);
    } else if (uses.every((use) => runsOnce(use, statement))) for (const use of uses) add(use, frame);
    else state = withGap(state);
  };

  const block = blockOf(binding);
  const uses = binding.references.filter((use) => !isAssigned(use));
  const hoisted = (use: Node): boolean =>
    use !== block && childHolding(block, use).type === "FunctionDeclaration";
  if (!uses.every((use) => contains(block, use))) return states;
  if (uses.some(hoisted)) state = withGap(state);
  run(block, uses, home);
  return states;
};

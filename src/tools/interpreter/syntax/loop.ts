import type { Node } from "oxc-parser";
import { UNDEFINED, type Value } from "../../evaluation/value.js";
import { iterate } from "../builtins/collection.js";
import { listEntries } from "../builtins/object.js";
import { awaited } from "../builtins/promise.js";
import type { JumpTarget, Machine } from "../machine.js";
import { and, type Condition, not, or } from "../state/condition.js";
import { Scope } from "../state/heap.js";
import { forEachItem } from "../state/list.js";
import { isTruthy } from "../state/truth.js";
import { bind } from "./assign.js";

type Of<Type> = Extract<Node, { type: Type }>;

/** Runs a statement that `break` leaves. */
export const withTarget = (
  machine: Machine,
  node: Node,
  kind: JumpTarget["kind"],
  run: (target: JumpTarget) => void,
): void => {
  const labels: string[] = [];
  for (let { parent } = node; parent?.type === "LabeledStatement"; parent = parent.parent)
    labels.push(parent.label.name);
  const target: JumpTarget = { labels, kind, broken: false, continued: false };
  machine.control.targets.push(target);
  run(target);
  machine.control.targets.pop();
  machine.state.path = or(machine.state.path, target.broken);
};

const runTurn = (machine: Machine, body: Node, scope: Scope, target: JumpTarget): void => {
  machine.execute(body, scope);
  machine.state.path = or(machine.state.path, target.continued);
  target.continued = false;
};

export const runForEach = (
  machine: Machine,
  node: Of<"ForOfStatement" | "ForInStatement">,
  outer: Scope,
): void => {
  const site = { module: outer.module, node: node.right };
  const subject = machine.evaluate(node.right, outer);
  const items =
    node.type === "ForOfStatement"
      ? iterate(machine, subject, site)
      : listEntries(machine, subject, "keys", site);
  const declared = node.left.type === "VariableDeclaration" ? node.left.declarations[0]?.id : undefined;
  withTarget(machine, node, "loop", (target) =>
    forEachItem(machine, items, site, (item) => {
      const scope = new Scope(outer.module, machine.state.birth(), outer);
      const value = node.type === "ForOfStatement" && node.await ? awaited(machine, item, site) : item;
      bind(machine, declared ?? node.left, value, scope, declared !== undefined);
      runTurn(machine, node.body, scope, target);
    }),
  );
};

/** Past this many turns whose end is undecided, a loop counts as turning any number of times. */
const MOST_UNDECIDED = 2;
const MOST_TURNS = 20_000;

export const runLoop = (
  machine: Machine,
  node: Of<"ForStatement" | "WhileStatement" | "DoWhileStatement">,
  outer: Scope,
): void => {
  const { state } = machine;
  const site = { module: outer.module, node: node.test ?? node };
  const { init, update } = node as Partial<Of<"ForStatement">>;
  let head = new Scope(outer.module, state.birth(), outer);
  if (init) machine.execute(init, head);
  const test = (): Condition => !node.test || isTruthy(machine, machine.evaluate(node.test, head), site);

  withTarget(machine, node, "loop", (target) => {
    const turn = (fresh: boolean): Value => {
      runTurn(machine, node.body, new Scope(outer.module, state.birth(), head), target);
      if (fresh) {
        // Each turn has its own copy of a `let`, which its functions keep.
        const previous = head;
        head = new Scope(outer.module, state.birth(), outer);
        for (const [binding, held] of previous.variables) {
          head.variables.set(
            binding,
            "kind" in held ? held : { ...held, read: undefined, birth: state.birth() },
          );
        }
      }
      if (update && state.path !== false) machine.evaluate(update, head);
      return UNDEFINED;
    };
    if (node.type === "DoWhileStatement") turn(true);
    const most = state.deferredSince > 0 ? 200 : MOST_TURNS;
    for (
      let turns = 0, undecided = 0;
      turns < most && undecided < MOST_UNDECIDED && machine.effort.isLeft;
      turns++
    ) {
      const entry = state.path;
      const goesOn = entry !== false && test();
      if (and(state.path, goesOn) === false) return;
      if (and(state.path, not(goesOn)) !== false) break;
      turn(true);
      if (state.path !== entry && (!node.test || node.test.type === "Literal")) undecided++;
    }
    state.repeat(site, () =>
      state.branch(
        test(),
        site,
        () => turn(false),
        () => UNDEFINED,
      ),
    );
  });
};

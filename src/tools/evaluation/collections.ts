import type { Node, ObjectExpression, TSEnumDeclaration } from "oxc-parser";
import { keyName } from "../source/syntax.js";
import { concatenated, LARGEST } from "./builtins.js";
import type { Evaluation } from "./evaluation.js";
import { type Frame, type SourceNode, stringOf, UNDEFINED, unknown, type Value } from "./value.js";

/** The name of a property, written out or computed. */
export const keyOf = (
  evaluator: Evaluation,
  key: Node,
  computed: boolean,
  frame: Frame,
): string | undefined =>
  keyName(key, computed) ?? (computed ? stringOf(concatenated([evaluator.value(key, frame)])) : undefined);

/** The arguments of a call or the elements of an array, with spreads of known lists spliced in. */
export const listOf = (evaluator: Evaluation, nodes: readonly (Node | null)[], frame: Frame): Value[] => {
  const values: Value[] = [];
  for (const node of nodes) {
    if (node?.type !== "SpreadElement") {
      values.push(node ? evaluator.value(node, frame) : UNDEFINED);
      continue;
    }
    const spread = evaluator.value(node.argument, frame);
    if (spread.kind === "array" && values.length + spread.items.length <= LARGEST) {
      for (const item of spread.items) values.push(item);
    } else values.push({ kind: "spread", module: frame.module, node });
  }
  return values;
};

export const objectOf = (evaluator: Evaluation, node: ObjectExpression, frame: Frame): Value | undefined => {
  // A plain object, because JavaScript puts keys that are numbers first.
  const entries: Record<string, readonly [Value, SourceNode]> = Object.create(null);
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      const spread = evaluator.value(property.argument, frame);
      if (spread.kind !== "object") return undefined;
      const site = { module: frame.module, node: property };
      for (const [name, value] of spread.members) entries[name] = [value, spread.keys.get(name) ?? site];
    } else {
      const name = keyOf(evaluator, property.key, property.computed, frame);
      if (name === undefined) return undefined;
      const site = { module: frame.module, node: property.key };
      entries[name] = [
        property.kind === "init" ? evaluator.value(property.value, frame) : unknown(site),
        site,
      ];
    }
  }
  const listed = Object.entries(entries);
  return {
    kind: "object",
    members: new Map(listed.map(([name, [value]]) => [name, value])),
    keys: new Map(listed.map(([name, [, site]]) => [name, site])),
  };
};

export const enumerationOf = (
  evaluator: Evaluation,
  node: TSEnumDeclaration,
  frame: Frame,
): Value | undefined => {
  const members = new Map<string, Value>();
  for (const { id, initializer } of node.body.members) {
    const value = initializer ? evaluator.value(initializer, frame) : undefined;
    // A numeric member also adds a reverse entry, and is no part of a path.
    if (!value || stringOf(value) === undefined) return undefined;
    members.set(keyName(id, false) ?? "", value);
  }
  return { kind: "object", members, keys: new Map() };
};

import { isApi, type SourceNode, UNDEFINED, type Value } from "../../../evaluation/value.js";
import type { Machine } from "../../../interpreter/machine.js";
import { and, type Condition, newCondition, not } from "../../../interpreter/state/condition.js";
import { type Alternative, INHERITED, symbolic, traitsOf } from "../../../interpreter/state/symbolic.js";
import { isEqual, isTruthy } from "../../../interpreter/state/truth.js";
import { addsCase } from "../../../source/chain.js";
import type { Chain } from "./calls.js";

/** Carries out a ts-pattern `match` over something other than a request. It may choose routes, or a reply. */
export const matchValue = (machine: Machine, { root, links }: Chain, site: SourceNode): Value => {
  const { state } = machine;
  const subject = (root.kind === "call" && root.args[0]) || UNDEFINED;
  const ends: Alternative[] = [];
  for (const link of links) {
    const name = link.name.slice(1);
    const handler = link.args.at(-1);
    if (!handler || state.path === false) continue;
    const [pattern, second] = link.args.slice(0, -1);
    let holds: Condition = true;
    let given = subject;
    if (name === "when") holds = isTruthy(machine, machine.call(pattern ?? UNDEFINED, [subject], link), link);
    else if (pattern?.kind === "primitive" && !second) holds = isEqual(machine, subject, pattern, link);
    else if (addsCase(name) && (second || !isApi(pattern, "P._"))) {
      // A handler may get any part of the subject.
      given = symbolic(link, machine.escape(subject, "lost", link));
      holds = newCondition(link, (traitsOf(subject) & INHERITED) | state.traits);
    }
    const entry = and(state.path, link.path ?? true);
    const rest = and(state.path, not(and(entry, holds)));
    state.path = and(entry, holds);
    const value = machine.call(handler, [given, subject], link);
    if (state.path !== false) ends.push({ when: state.path, value });
    state.path = rest;
  }
  return state.rejoin(ends, site);
};

import type { SourceNode, Value } from "../../evaluation/value.js";
import type { Machine } from "../machine.js";
import { someItem, unknownItems } from "../state/list.js";
import { INHERITED, labelOf, symbolic, Trait, traitsOf } from "../state/symbolic.js";
import { ITERATORS, MUTATORS } from "./array.js";

/** Methods that only look at their arguments, whatever they belong to. */
const LOOKS = /^(?:log|trace|debug|info|warn|error|fatal|includes|has|indexOf|test|startsWith|endsWith)$/;
/** Methods that may keep their arguments, but do not change them. */
const KEEPS = /^(?:push|unshift|concat|set|add|get|parse|safeParse|emit)$/;

/** A call of code that is out of sight. It may change its arguments, call them and keep them. */
export const callUnknown = (
  machine: Machine,
  callee: Value,
  args: readonly Value[],
  site: SourceNode,
  name = "",
): Value => {
  const { state } = machine;
  const own = traitsOf(callee);
  const label = labelOf(callee);
  let traits = state.traits | (own & (INHERITED | Trait.miss | Trait.harmless | Trait.imported));
  const exposure = own & (Trait.harmless | Trait.text) || KEEPS.test(name) ? "lost" : "given";
  for (const arg of args) {
    const looks = LOOKS.test(name) && (arg.kind !== "function" || label?.startsWith("console."));
    traits |= looks ? traitsOf(arg) & INHERITED : machine.escape(arg, exposure, site);
  }
  state.risks++;
  if (label && /^Response\b/.test(label)) traits &= ~Trait.miss;
  if (own & Trait.text && /^(?:to(?:Lower|Upper)Case|trim|replace|replaceAll|slice)$/.test(name))
    traits |= Trait.text;
  const named = label?.startsWith("node:") ? `${label}()` : undefined;
  return symbolic(site, traits, named, { operator: "()", operands: [callee, ...args] });
};

/** A method of an unknown value that is named as one of an array's, and is taken to do as that does. */
export const callUnknownListMethod = (
  machine: Machine,
  list: Value,
  name: string,
  args: readonly Value[],
  site: SourceNode,
): Value | undefined => {
  const { state } = machine;
  if (MUTATORS.test(name) && !(traitsOf(list) & Trait.harmless)) state.changes.addWritten("[]");
  if (/^(?:set|add|delete|clear)$/.test(name) && !(traitsOf(list) & Trait.harmless))
    state.changes.addWritten("{}");
  const [callback, ...more] = args;
  if (!ITERATORS.test(name) || callback?.kind !== "function") return undefined;
  let traits = traitsOf(list) & (INHERITED | Trait.miss | Trait.parameter);
  for (const arg of more) traits |= machine.escape(arg, "lost", site);
  const items = unknownItems(site, traits);
  state.repeat(site, () => {
    traits |= machine.escape(machine.call(callback, [someItem(items, machine), items], site), "lost", site);
  });
  const operands = [machine.get(list, name, site), ...args];
  return symbolic(site, traits | state.traits, undefined, { operator: "()", operands });
};

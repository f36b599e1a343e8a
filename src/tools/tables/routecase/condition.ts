import type { UnknownPattern } from "../../analysis/table/lower-unknown.js";
import { type Case, EVERYTHING, NOTHING, type Pattern } from "../../analysis/table/model.js";
import type { SourceNode } from "../../evaluation/value.js";
import { atomsOf, type Condition, idOf, waysIn } from "../../interpreter/state/condition.js";
import type { Place } from "../place.js";

/** A case whose condition may hold for a whole run of the program, as a setting does. */
export interface ConfiguredCase extends Case<Place> {
  /** The test that it depends on. */
  readonly setting?: (SourceNode & { readonly condition: Condition }) | undefined;
}

/** A pattern spells out each way through a condition, so one with more ways stands as a whole. */
const MOST_WAYS = 200;

const flag = (key: string): UnknownPattern => ({ kind: "unknown", key });

const spelled = (condition: Condition): Pattern => {
  if (typeof condition === "boolean") return condition ? EVERYTHING : NOTHING;
  const atom = flag(`atom ${condition.atom.id}`);
  const sides: [Pattern, Condition][] = [
    [atom, condition.yes],
    [{ kind: "not", inner: atom }, condition.no],
  ];
  const items = sides.flatMap(([test, rest]): Pattern[] =>
    rest === false ? [] : [{ kind: "all", items: [test, spelled(rest)] }],
  );
  return { kind: "some", items };
};

/** What a case needs in order to exist only under a condition. */
export const conditionOf = (
  when: Condition,
  isSetting: boolean,
): Pick<ConfiguredCase, "when" | "setting"> => {
  if (when === true) return {};
  const atoms = atomsOf(when);
  const first = atoms.at(-1);
  return {
    when: waysIn(when) >= MOST_WAYS ? flag(`condition ${idOf(when)}`) : spelled(when),
    setting:
      isSetting && first
        ? { module: first.source.module, node: first.source.node, condition: when }
        : undefined,
  };
};

import { match, P } from "ts-pattern";
import { restOf } from "../../../pattern/part.js";
import { and, type Formula, or } from "../requests/formula.js";
import { type Guard, isAuth } from "../table/guard.js";
import { EVERYTHING, type Pattern } from "../table/model.js";
import { effectAt, type Placement } from "../table/placement.js";

const ALWAYS: Guard = { kind: "always", name: "" };

/** Whether a pattern takes every path, so that only its guard or its method can choose. */
const takesAnyPath = (pattern: Pattern): boolean => {
  const path = pattern.kind === "route" ? pattern.path : pattern;
  return (
    path === EVERYTHING || (path.kind === "path" && path.parts.length === 1 && Boolean(restOf(path.parts)))
  );
};

const takesAnything = (pattern: Pattern): boolean =>
  takesAnyPath(pattern) && (pattern.kind !== "route" || pattern.method === EVERYTHING);

/** A guard with only the filters that are there to choose between cases. The same object if all are. */
const selectorsOf = (guard: Guard, pattern: Pattern): Guard =>
  match(guard)
    .returnType<Guard>()
    .with({ kind: P.union("and", "or") }, (pair) => {
      const [left, right] = [selectorsOf(pair.left, pattern), selectorsOf(pair.right, pattern)];
      return left === pair.left && right === pair.right ? pair : { ...pair, left, right };
    })
    .with({ kind: P.union("map", "recover") }, (outer) => {
      const inner = selectorsOf(outer.inner, pattern);
      return inner === outer.inner ? outer : { ...outer, inner };
    })
    .with(
      { kind: P.union("host", "header-is", "accepts", "content-type", "not", "required", "always") },
      () => guard,
    )
    .with({ kind: "value" }, ({ optional, codec }) =>
      !optional && (codec.values || takesAnyPath(pattern)) ? guard : ALWAYS,
    )
    .with({ kind: "custom" }, ({ facts }) =>
      !isAuth(guard) && (facts?.purpose === "selection" || takesAnything(pattern)) ? guard : ALWAYS,
    )
    .with({ kind: P.union("auth", "body", "query-schema") }, () => ALWAYS)
    .exhaustive();

/** Whether a placement's own guard can fail for a reason other than choosing between cases. */
export const hasCheck = <At>({ case: { guard }, pattern, table }: Placement<At>): boolean =>
  guard !== undefined && table.order === "written" && selectorsOf(guard, pattern) !== guard;

/** The same of the guards of the mounts around it, too. */
export const standsBehindCheck = <At>(placement: Placement<At> | undefined): boolean =>
  placement !== undefined && (hasCheck(placement) || standsBehindCheck(placement.context.mount));

const intents = new WeakMap<object, Formula>();

/** The requests that a placement is written for: those that it would take if only selectors could fail. */
export const intentOf = <At>(placement: Placement<At>): Formula => {
  let intent = intents.get(placement);
  if (intent === undefined) {
    const { case: written, context, own, outcome, pattern } = placement;
    const selectors = written.guard && hasCheck(placement) && selectorsOf(written.guard, pattern);
    const { passes, stops } = selectors ? effectAt(selectors, placement) : outcome;
    intent = and(context.mount ? intentOf(context.mount) : true, own, or(passes, stops));
    intents.set(placement, intent);
  }
  return intent;
};

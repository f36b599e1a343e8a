import { match } from "ts-pattern";
import type { Case, Routes } from "../../analysis/table/model.js";
import { isCall, type SourceNode, type Value } from "../../evaluation/value.js";
import {
  and,
  type Condition,
  given,
  newCondition,
  not,
  or,
  traitsIn,
} from "../../interpreter/state/condition.js";
import { alternativesOf, symbolic, Trait, traitsOf } from "../../interpreter/state/symbolic.js";
import type { Place } from "../place.js";
import { FINAL, handingTo, implicitCase, tableOf, UNSURE, unseenCases } from "./implicit.js";
import { type Dispatch, type Made, sourceOf } from "./library/calls.js";
import type { Reading } from "./reading.js";

/** One way in which a function may answer. */
export interface Answer {
  readonly when: Condition;
  /** `own` is made on the spot, `either` is known to be a miss at times, and `unknown` cannot be followed. */
  readonly kind: "own" | "miss" | "either" | "unknown" | "passed";
  readonly value: Value;
  /** The routes whose answer is `passed` on. */
  readonly from?: Dispatch;
}

/** What a handler, or a function of a request, does with its request. */
export interface Behaviour {
  readonly answers: readonly Answer[];
  readonly dispatches: readonly Dispatch[];
  /** The condition under which it answers at all. */
  readonly answered: Condition;
}

export const newRequest = (site: SourceNode, trait: number = Trait.request): Value =>
  symbolic(site, trait | Trait.varies | Trait.target);

const anyOf = (items: readonly { readonly when: Condition }[]): Condition =>
  items.reduce<Condition>((sum, { when }) => or(sum, when), false);

/** Runs code as it is run for a request. */
export const behaviourOf = (
  { machine, log }: Reading,
  request: Value,
  site: SourceNode,
  run: () => Value,
): Behaviour => {
  const start = log.dispatches.length;
  const { returned, thrown } = machine.defer(site, run);
  const dispatches = log.dispatches.slice(start).filter((each) => each.request === request && !each.placed);
  const classified = (reply: Value, when: Condition): Answer[] => {
    const value = sourceOf(reply);
    const alternatives = alternativesOf(value);
    if (alternatives.length > 1)
      return alternatives.flatMap((each) => classified(each.value, and(when, each.when)));
    if (when === false) return [];
    const { dispatch: from, receiver } = value as Made;
    if (from)
      return [
        dispatches.some((each) => each === from)
          ? { when, kind: "passed", value, from }
          : { when, kind: "unknown", value: from.request.kind === "unknown" ? from.request : value },
      ];
    if (isCall(value, "unmatched")) return [{ when, kind: "miss", value }];
    if (isCall(receiver, "node.files")) return [{ when, kind: "either", value }];
    const traits = traitsOf(value);
    const unknown = traits & Trait.miss || (value.kind === "unknown" && machine.state.changes.strayMiss);
    return [{ when, kind: unknown ? "unknown" : "own", value }];
  };
  const answers = returned.flatMap(({ value, when }) => classified(value, when));
  // Middleware makes an answer of a miss that is thrown.
  for (const { value, when } of thrown) {
    if (isCall(sourceOf(value), "unmatched")) answers.push({ when, kind: "either", value });
  }
  return { answers, dispatches, answered: anyOf(answers) };
};

/** Whether a condition stays the same from one request to the next. */
export const isSetting = (when: Condition): boolean => !(traitsIn(when) & Trait.varies);

/** A table throws on a miss only if such a request gets there, which a test of its path or method may prevent. */
const unlessScreened = (routes: Routes<Place>, when: Condition): Routes<Place> =>
  routes.kind === "table" && routes.throwsAt && traitsIn(when) & Trait.target
    ? { ...routes, throwsAt: undefined }
    : routes;

const followedBy = (routes: Routes<Place>, last: Case<Place>): Routes<Place> => ({
  kind: "merge",
  members: [routes, tableOf([last])],
});

/** The routes of a function that hands its request to others. `site` is where the function is written. */
export const delegatedRoutes = (
  reader: Reading,
  { answers, dispatches, answered }: Behaviour,
  site: SourceNode,
): Routes<Place> => {
  for (const dispatch of dispatches) dispatch.placed = true;
  const routesOf = (dispatch: Dispatch): Routes<Place> =>
    unlessScreened(reader.routes(dispatch.routes, dispatch), given(dispatch.when, answered));
  const second = dispatches.find((later, at) =>
    dispatches
      .slice(0, at)
      .some((earlier) => and(earlier.when, later.when) !== false && earlier.routes !== later.routes),
  );
  if (second) {
    const reason =
      "This function hands one request to several routers in turn, so they are not judged against each other";
    const each = dispatches.map((dispatch) =>
      implicitCase(dispatch, handingTo(routesOf(dispatch)), newCondition(dispatch, Trait.varies)),
    );
    return tableOf([unseenCases(site, reason, "Join them with merge()"), ...each]);
  }

  // An answer of its own hides no less than the routes would have, so it counts as theirs.
  const open = anyOf(answers.filter(({ kind }) => kind !== "own"));
  const cases: { when: Condition; routes: Routes<Place>; at: SourceNode; assumed: boolean }[] =
    dispatches.map((dispatch) => {
      const routes = routesOf(dispatch);
      const passed = anyOf(answers.filter(({ from }) => from === dispatch));
      const instead = answers.filter(
        ({ from, when }) => from !== dispatch && and(when, dispatch.when) !== false,
      );
      const at = dispatch;
      if (passed !== false) {
        const replacesMiss =
          and(passed, dispatch.missed ?? true) === false && instead.some(({ kind }) => kind === "own");
        const whole = replacesMiss
          ? followedBy(routes, implicitCase(site, { kind: "unsure", doubt: site }))
          : routes;
        return { when: given(passed, open), routes: whole, at, assumed: false };
      }
      const when = given(dispatch.when, answered);
      if (instead.every(({ kind }) => kind === "own"))
        return { when, routes: followedBy(routes, implicitCase(site, FINAL)), at, assumed: false };
      // Its answer goes through unknown code, which most likely hands it back.
      const through = instead.find(({ kind }) => kind === "unknown")?.value as SourceNode | undefined;
      return {
        when: and(when, newCondition(through ?? at, 0)),
        routes,
        at: through ?? at,
        assumed: through !== undefined,
      };
    });
  const [only, other] = cases;
  if (only && !other && only.when === true) return only.routes;
  const rest = not(anyOf(cases));
  const unknown = answers.filter(
    ({ kind, when }) => kind === "unknown" && dispatches.every((each) => and(each.when, when) === false),
  );
  return tableOf([
    ...cases.map(({ when, routes, at, assumed }) =>
      implicitCase(at, handingTo(routes), when, assumed || isSetting(when)),
    ),
    ...unknown.map(({ when, value }) =>
      implicitCase(
        site,
        { kind: "unsure", doubt: value as SourceNode },
        and(rest, given(when, open)),
        isSetting(given(when, open)),
      ),
    ),
  ]);
};

/** The routes of a function that answers by itself. */
export const ownRoutes = ({ answers, answered }: Behaviour, site: SourceNode): Routes<Place> =>
  tableOf(
    answers.flatMap(({ kind, when: whole, value }) => {
      const when = given(
        kind === "own" ? anyOf(answers.filter((each) => each.kind === kind)) : whole,
        answered,
      );
      if (kind === "own" && answers.find((each) => each.kind === kind)?.value !== value) return [];
      return match(kind)
        .with("own", () => [implicitCase(site, FINAL, when, isSetting(when))])
        .with("unknown", () => [
          implicitCase(site, { kind: "unsure", doubt: value as SourceNode }, when, isSetting(when)),
        ])
        .with("either", () => [implicitCase(site, UNSURE, when)])
        .with("miss", "passed", () => [])
        .exhaustive();
    }),
  );

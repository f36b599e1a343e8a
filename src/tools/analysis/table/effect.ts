import { and, type Formula, not } from "../requests/formula.js";

/** What a guard does with a request. One that neither passes nor stops goes on to the next case. */
export interface GuardEffect {
  readonly passes: Formula;
  /** It is answered at once: with the rejection of a required filter, or with a filter's reply. */
  readonly stops: Formula;
  /** It goes on to the next case because an auth filter refused it. */
  readonly denied: Formula;
  /** It goes on to the next case because a value in it is malformed. */
  readonly malformed: Formula;
  /** It goes on because a filter could not tell, which is no pass for `not` either. */
  readonly undecided: Formula;
}

/** The effect of a filter that only passes a request or lets it go on. */
export const passing = (passes: Formula): GuardEffect => ({
  passes,
  stops: false,
  denied: false,
  malformed: false,
  undecided: false,
});

export const UNGUARDED: GuardEffect = /* @__PURE__ */ passing(true);

/** The effect of answering every request that is not passed. */
export const stopping = (passes: Formula): GuardEffect => ({ ...passing(passes), stops: not(passes) });

/** The requests that go on to the next case. */
export const failing = ({ passes, stops }: GuardEffect): Formula => and(not(passes), not(stops));

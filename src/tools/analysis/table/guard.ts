import type { FilterDescription } from "../../../pattern/guard.js";

/** What a reader has learnt of the user's code in a filter, beyond what its description says. */
export interface GuardFacts {
  /** Filters with the same `identity` are proved to give one request the same answer. */
  readonly identity?: object;
  /** Filters with the same `likeness` seem to, though that is not proved. */
  readonly likeness?: object;
  /** It can see the path's values, earlier filters' or settings: all, or settings and the values of these names. */
  readonly seesValues?: boolean | readonly string[];
  /** It is proved not to look at the segments that remain of the path, which differ inside a mount. */
  readonly ignoresMounts?: boolean;
  /** It can refuse with 401 or 403; `unseen` where its code is out of sight, as an injected guard's is. */
  readonly denies?: boolean | "unseen";
  /** It always comes to a verdict: it never fails with a 5xx, which `not` leaves standing. */
  readonly decides?: boolean;
  /** It only finds something for the handler, or only looks at the path's values. */
  readonly purpose?: "lookup" | "selection";
  /** What the function of a `recover` does with every rejection. */
  readonly always?: "replies" | "passes" | "refuses";
}

/** A filter as the analysis knows it. Any description will do, at any depth; facts make verdicts sharper. */
export type Guard = FilterDescription & { readonly facts?: GuardFacts };

export type GuardOf<Kind> = Extract<Guard, { kind: Kind }>;

/** The filters that a guard is made of, and the combinators between them, outer ones first. */
export const filtersIn = (guard: Guard | undefined): Guard[] => {
  const all = guard ? [guard] : [];
  for (const each of all) {
    if ("inner" in each) all.push(each.inner);
    else if ("left" in each) all.push(each.left, each.right);
  }
  return all;
};

/** Whether a guard, or any filter in it, is of this kind. */
export const involves = (guard: Guard | undefined, kind: Guard["kind"]): boolean =>
  filtersIn(guard).some((each) => each.kind === kind);

/** Whether a filter is there to keep out those who lack permission, or may be. */
export const isAuth = (filter: Guard): boolean =>
  filter.kind === "auth" || (filter.kind === "custom" && Boolean(filter.credentials ?? filter.facts?.denies));

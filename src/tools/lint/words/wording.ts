import type { Example } from "../../analysis/requests/example.js";
import type { Placement } from "../../analysis/table/placement.js";
import type { Rule } from "../diagnostic.js";

/** How messages refer to cases: by lines where they were read from source, else by their numbers. */
export interface Naming<At> {
  /** Such as `GET /cars/{id}`. */
  title(placement: Placement<At>): string;
  /** Such as `line 7`, for a message that stands at `from`. */
  where(placement: Placement<At>, from: At): string;
  /** What is left to do about a case that cannot be judged, to follow "or". It is `unseen` if its code is why. */
  lastResort(unseen: boolean): string;
}

/** A finding in words. */
export interface Worded<At> {
  readonly rule: Rule;
  readonly at: At;
  readonly message: string;
  readonly related: readonly At[];
  readonly example?: Example | undefined;
}

/** Such as `GET /cars (host: a.test)`. */
export const showExample = ({ method, path, headers = {} }: Example): string => {
  const listed = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return `${method} ${path}${listed.length > 0 ? ` (${listed.join("; ")})` : ""}`;
};

import type { Finding } from "../analysis/reachability/finding.js";
import { showPlacement } from "../analysis/table/show.js";
import type { Place } from "../tables/place.js";
import type { Application } from "./application.js";
import { worded } from "./words/findings.js";
import type { Naming, Worded as WordedAt } from "./words/wording.js";

export { showExample } from "./words/wording.js";

/** A finding in words, at its place in the source. */
export type Worded = WordedAt<Place>;

/** Names cases by their patterns and their lines. `ours` is unset for the routes of other frameworks. */
export const namingIn = (app: Application, ours = true): Naming<Place> => ({
  title(placement) {
    const { at, implicit, title } = placement.case;
    if (implicit) return title ?? `.${at.module.text.slice(at.node.start, at.node.end)}()`;
    return at.name === undefined
      ? showPlacement(placement)
      : `${JSON.stringify(at.name)} (${showPlacement(placement)})`;
  },
  where({ case: { at } }, from) {
    const { file, line } = app.locationOf(at);
    return at.module === from.module ? `line ${line}` : `${file}:${line}`;
  },
  lastResort: (unseen) =>
    `${unseen && ours ? "check the running routes with lintRoutes() in a test and " : ""}disable this rule for the line`,
});

/** A finding on routes that were read from source. */
export const wordsFor = (app: Application, finding: Finding<Place>, ours = true): Worded =>
  worded(namingIn(app, ours), finding);

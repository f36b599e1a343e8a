import type { Outline } from "../../../pattern/outline.js";
import type { Dfa } from "../automata/dfa.js";
import { Language } from "../automata/language.js";

export interface PathHints {
  /** In lower case and without empty segments, so that paths which may be equal have outlines that meet. */
  readonly outline: Outline;
  /** A path that is likely to be in the set, and in few others. */
  readonly sample: string;
}

/** A set of whole paths, for routers that match a path as one text. Its hints only save work. */
export class PathLanguage extends Language {
  readonly hints: PathHints;

  constructor(build: () => Dfa, hints: PathHints, shortcut?: (text: string) => boolean) {
    super(build);
    this.hints = hints;
    this.shortcut = shortcut;
  }
}

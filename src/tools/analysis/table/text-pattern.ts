import type { Formula } from "../requests/formula.js";

/** A path that is matched as one text, where `Part`s cannot say what it takes. */
export interface TextPattern {
  readonly kind: "text";
  /** As it is written. */
  readonly shown: string;
  /** The requests that it takes, by their `RAW_PATH` or `DECODED_PATH` and by any `setting`. */
  readonly takes: Formula;
  /** What else than the path decides, to follow "it takes the request if". */
  readonly proviso: string;
}

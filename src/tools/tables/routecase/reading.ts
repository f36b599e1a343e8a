import type { Routes } from "../../analysis/table/model.js";
import type { SourceNode, Value } from "../../evaluation/value.js";
import type { Interpreter } from "../../interpreter/interpreter.js";
import type { Place } from "../place.js";
import type { Made } from "./library/calls.js";
import type { Log } from "./library/log.js";

/** What the readers of a table, a case and a handler need of the whole reader. */
export interface Reading {
  readonly machine: Interpreter;
  readonly log: Log;
  /** Whether what is being read is a part of some merge or table, and not the whole application. */
  readonly isInside: boolean;
  /** Gives the places for the links of one table. */
  placer(): (link: Made) => Place;
  /** The routes behind a function of a request, or of a closed `match`. `at` is where they are used. */
  routes(value: Value, at: SourceNode): Routes<Place>;
}

import type { Routes } from "../../analysis/table/model.js";
import type { Evaluator } from "../../evaluation/evaluate.js";
import type { Call, FunctionValue, Value } from "../../evaluation/value.js";
import type { Place } from "../place.js";

/** What the readers of a table, a case and a handler need of the whole reader. */
export interface Reading {
  readonly evaluator: Evaluator;
  placer(): (link: Call) => Place;
  inside<T>(fn: FunctionValue, read: () => T | undefined): T | undefined;
  routes(value: Value | undefined): Routes<Place> | undefined;
  behind(fn: FunctionValue, args: readonly Value[], request: Value): Routes<Place> | undefined;
}

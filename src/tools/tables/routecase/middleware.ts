import type { Routes } from "../../analysis/table/model.js";
import { type Call, isCall, type SourceNode, UNDEFINED, type Value } from "../../evaluation/value.js";
import { newCondition } from "../../interpreter/state/condition.js";
import { symbolic, Trait } from "../../interpreter/state/symbolic.js";
import type { Place } from "../place.js";
import { behaviourOf, delegatedRoutes, newRequest, ownRoutes } from "./behaviour.js";
import { handingTo, implicitCase, tableOf } from "./implicit.js";
import { NEXT } from "./library/calls.js";
import { behindProxy } from "./proxied.js";
import type { Reading } from "./reading.js";

/** `recover(page)` keeps a miss a miss, unless the page is another rejection, or is itself a miss. */
const recovered = (reader: Reading, layer: Call, routes: Routes<Place>): Routes<Place> => {
  const request = newRequest(layer);
  const rejection = symbolic(layer, Trait.varies);
  const { answers } = behaviourOf(reader, request, layer, () =>
    reader.machine.call(layer.args[0] ?? UNDEFINED, [rejection, request], layer),
  );
  if (answers.some(({ kind }) => kind !== "own")) {
    return tableOf([implicitCase(layer, handingTo(routes), newCondition(layer, 0), true)]);
  }
  if (!answers.some(({ value }) => isCall(value, "reject"))) return routes;
  return {
    kind: "merge",
    members: [routes, tableOf([implicitCase(layer, { kind: "unsure", doubt: layer })])],
  };
};

/** The routes that one of the library's middleware makes of `inner`. None changes the method or the path. */
export const readMiddleware = (reader: Reading, layer: Call, inner: Value, at: SourceNode): Routes<Place> => {
  const { machine } = reader;
  if (layer.name === "recover") return recovered(reader, layer, reader.routes(inner, at));
  if (layer.name === "trustProxy" && reader.isInside) return behindProxy(reader.routes(inner, at));
  if (layer.name !== "middleware" && layer.name !== "mapAnswer") return reader.routes(inner, at);
  const request = newRequest(layer);
  const next: Call = {
    kind: "call",
    name: NEXT,
    args: [inner, request],
    module: layer.module,
    node: layer.node,
  };
  const behaviour = behaviourOf(reader, request, layer, () => {
    const args = layer.name === "middleware" ? [request, next] : [machine.call(next, [], at), request];
    return machine.call(layer.args[0] ?? UNDEFINED, args, layer);
  });
  // Routes behind middleware that is closed for now are still judged, by themselves.
  return behaviour.dispatches.length > 0
    ? delegatedRoutes(reader, behaviour, layer)
    : ownRoutes(behaviour, layer);
};

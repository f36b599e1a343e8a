import type { Handler } from "../../analysis/table/model.js";
import { isApi, isCall, type SourceNode, type Value } from "../../evaluation/value.js";
import { given } from "../../interpreter/state/condition.js";
import { Closure } from "../../interpreter/state/heap.js";
import { type Symbolic, symbolic, Trait, traitsOf } from "../../interpreter/state/symbolic.js";
import type { Place } from "../place.js";
import { type Answer, behaviourOf, delegatedRoutes, isSetting } from "./behaviour.js";
import { neverRefuses } from "./code/refusal.js";
import { UNSURE, type Unsure, unseenRoutes } from "./implicit.js";
import type { Made } from "./library/calls.js";
import { isPlainHandler } from "./plain-handler.js";
import type { Reading } from "./reading.js";
import { isRefusal } from "./reply.js";

/** How a chain calls its handlers. */
export interface Calling {
  readonly request: Value;
  /** Whether the first argument may be the request too. */
  readonly requestFirst: boolean;
}

/** Whether no code runs between a mount and its cases. */
const isDirect = (value: Value): boolean => {
  if (value.kind === "call") return value.name === "merge" ? value.args.every(isDirect) : value.name !== "()";
  if (value.kind !== "function") return false;
  const { body, params } = value.node;
  const [only, other] = body?.type === "BlockStatement" ? body.body : [];
  const result =
    body?.type !== "BlockStatement" ? body : !other && only?.type === "ReturnStatement" && only.argument;
  let root = result || undefined;
  while (root?.type === "CallExpression" && root.callee.type === "MemberExpression")
    root = root.callee.object;
  const isMatch =
    root !== result &&
    root?.type === "CallExpression" &&
    root.arguments.length === 1 &&
    root.arguments[0]?.type === "Identifier";
  return isMatch && params.every(({ type }) => type !== "AssignmentPattern");
};

/** Whether an answer is that of the program's own routes, which are called here but could not be traced. */
const isFromLostRoutes = ({ kind, value }: Answer, request: Value): boolean => {
  const [callee, first] = (value as Symbolic).origin?.operands ?? [];
  const isOutside = callee !== undefined && traitsOf(callee) & (Trait.imported | Trait.harmless);
  return kind === "unknown" && first === request && !isOutside;
};

/** What a handler does, by going through it. */
const followed = (
  reader: Reading,
  value: Value,
  { request, requestFirst }: Calling,
  at: SourceNode,
  takesRest: boolean,
): Handler<Place> | Unsure => {
  const { machine } = reader;
  const values = requestFirst ? request : symbolic(at, Trait.varies | Trait.target);
  const args = [values, request, symbolic(at, Trait.varies)];
  const behaviour = behaviourOf(reader, request, at, () => machine.call(value, args, at));
  const { answers, dispatches, answered } = behaviour;
  const [first] = dispatches;
  if (first && dispatches.every(({ consumes }) => consumes === first.consumes)) {
    return { kind: "routes", routes: delegatedRoutes(reader, behaviour, at), consumes: first.consumes };
  }
  if (!first && answers.every(({ kind }) => kind === "own")) {
    return {
      kind: "final",
      refuses: () => answers.every((answer) => isRefusal(answer.value)),
      neverRefuses: () => value.kind === "function" && neverRefuses(machine, value),
    };
  }
  if (answers.every(({ kind }) => kind === "miss")) return { kind: "unmatched" };
  const lost =
    takesRest && value.kind === "function" && answers.find((answer) => isFromLostRoutes(answer, request));
  if (lost) return { kind: "routes", routes: unseenRoutes(at, lost.value as Made), consumes: false };
  // What evidently misses for some requests is meant to. Anything else may never miss at all.
  const misses = answers.filter(({ kind }) => kind === "miss" || kind === "either");
  if (misses.some(({ kind, when }) => kind === "either" || !isSetting(given(when, answered)))) return UNSURE;
  const source = value.kind === "unknown" ? value : answers.find(({ kind }) => kind !== "own")?.value;
  return { kind: "unsure", doubt: source as SourceNode | undefined };
};

/** What a case does with the requests that it takes. One that `takesRest` may be meant to hand them on. */
export const readHandler = (
  reader: Reading,
  value: Value | undefined,
  calling: Calling,
  at: SourceNode,
  takesRest: boolean,
): Handler<Place> | Unsure => {
  if (isApi(value, "unmatched")) return { kind: "unmatched" };
  if (!value || value.kind === "spread") return UNSURE;
  if (isCall(value, "mount") && value.args[0]) {
    return {
      kind: "routes",
      routes: reader.routes(value.args[0], at),
      consumes: true,
      direct: isDirect(value.args[0]),
    };
  }
  if (!(value instanceof Closure && isPlainHandler(reader.machine, value)))
    return followed(reader, value, calling, at, takesRest);
  value.called = true;
  return {
    kind: "final",
    refuses: () => isRefusal(reader.machine.result(value, [symbolic(at), calling.request])),
    neverRefuses: () => neverRefuses(reader.machine, value),
  };
};

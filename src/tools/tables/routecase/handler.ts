import type { Node } from "oxc-parser";
import type { Handler } from "../../analysis/table/model.js";
import { type FunctionValue, isApi, isCall, unknown, type Value } from "../../evaluation/value.js";
import { contains, type FunctionNode, walk, wrapped } from "../../source/syntax.js";
import type { Place } from "../place.js";
import { neverRefuses } from "./code/refusal.js";
import type { Reading } from "./reading.js";
import { isOwnReply, isRefusal } from "./reply.js";

/** How a chain calls its handlers. */
export interface Calling {
  readonly request: Value;
  /** Whether the first argument may be the request too. */
  readonly requestFirst: boolean;
  /** The function that a `match` gets its request from, whose names a handler can see. */
  readonly owner: FunctionNode | undefined;
}

export const UNSURE: Handler<Place> = { kind: "unsure" };

/** Only code that holds the whole request can answer `unmatched`. */
const passesRequest = ({ node: fn, frame }: FunctionValue, { requestFirst, owner }: Calling): boolean => {
  const { bindings } = frame.module.scopes;
  const params = (fn.params as Node[]).filter(
    (param, at) =>
      param.type === "RestElement" || (param.type === "Identifier" && at < 2 && (at === 1 || requestFirst)),
  );
  if (params.length === 0 && !(owner && contains(owner, fn))) return false;
  let passes = false;
  walk(fn.body as Node, true, (node) => {
    const binding = node.type === "Identifier" ? bindings.get(node) : undefined;
    if (binding && (binding.owner === owner ? owner : params.some((param) => contains(param, binding.id)))) {
      const user = wrapped(node).parent;
      passes ||= user?.type !== "MemberExpression";
    }
    return passes ? undefined : true;
  });
  return passes;
};

/** What a case does with the requests that it takes. */
export const readHandler = (reader: Reading, value: Value | undefined, calling: Calling): Handler<Place> => {
  if (isApi(value, "unmatched")) return { kind: "unmatched" };
  if (isCall(value, "mount")) {
    const routes = reader.routes(value.args[0]);
    return routes ? { kind: "routes", routes, consumes: true } : UNSURE;
  }
  if (value?.kind !== "function") return UNSURE;
  const { request, requestFirst } = calling;
  const values = requestFirst ? request : unknown({ module: value.frame.module, node: value.node });
  const replyOf = (): Value => reader.evaluator.result(value, [values, request]);
  const final: Handler<Place> = {
    kind: "final",
    refuses: () => isRefusal(replyOf()),
    neverRefuses: () => neverRefuses(reader.evaluator, value),
  };
  if (!passesRequest(value, calling)) return final;

  return (
    reader.inside(value, () => {
      const reply = replyOf();
      if (isOwnReply(reply)) return final;
      if (isCall(reply, "unmatched")) return { kind: "unmatched" };
      if (isCall(reply, "()") && isCall(reply.receiver, "mount"))
        return readHandler(reader, reply.receiver, calling);
      const routes = reader.behind(value, [values, request], request);
      return routes && { kind: "routes", routes, consumes: false };
    }) ?? UNSURE
  );
};

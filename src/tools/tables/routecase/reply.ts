import type { ObjectPropertyKind } from "oxc-parser";
import type { Value } from "../../evaluation/value.js";
import { labelOf, type Symbolic } from "../../interpreter/state/symbolic.js";
import { keyName } from "../../source/syntax.js";

const REPLIES = /^(?:json|text|html|redirect|stream|sse|attachment|reject)$/;

/** Whether a reply is evidently made on the spot, and not by other routes. */
export const isOwnReply = (reply: Value): boolean =>
  reply.kind === "primitive" || (reply.kind === "call" && REPLIES.test(reply.name));

const isErrorStatus = (value: Value | undefined): boolean =>
  value?.kind === "primitive" && typeof value.value === "number" && value.value >= 400;

/** Whether this is `new Response(body, { status })` or `Response.json` with an error status, or `Response.redirect`. */
const isErrorResponse = ({ origin }: Symbolic): boolean => {
  const [called, , options] = origin?.operator === "()" ? origin.operands : [];
  const callee = (called && labelOf(called)) ?? "";
  const init =
    /^Response(?:\.json)?$/.test(callee) && options && "node" in options ? options.node : undefined;
  const isError = (each: ObjectPropertyKind): boolean =>
    each.type === "Property" &&
    keyName(each.key, each.computed) === "status" &&
    each.value.type === "Literal" &&
    Number(each.value.value) >= 400;
  return (
    callee === "Response.redirect" || (init?.type === "ObjectExpression" && init.properties.some(isError))
  );
};

/** Whether a reply evidently serves nothing: it is an error, or sends the client elsewhere. */
export const isRefusal = (reply: Value): boolean => {
  if (reply.kind === "unknown") return isErrorResponse(reply);
  if (reply.kind !== "call") return isErrorStatus(reply);
  const init = reply.args[1];
  return (
    /^(?:reject|redirect)$/.test(reply.name) ||
    isErrorStatus(init?.kind === "object" ? init.members.get("status") : init)
  );
};

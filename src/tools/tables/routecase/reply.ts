import type { Value } from "../../evaluation/value.js";

const REPLIES = /^(?:json|text|html|redirect|stream|reject)$/;

/** Whether a reply is evidently made on the spot, and not by other routes. */
export const isOwnReply = (reply: Value): boolean =>
  reply.kind === "primitive" || (reply.kind === "call" && REPLIES.test(reply.name));

const isErrorStatus = (value: Value | undefined): boolean =>
  value?.kind === "primitive" && typeof value.value === "number" && value.value >= 400;

/** Whether a reply evidently serves nothing: it is an error, or sends the client elsewhere. */
export const isRefusal = (reply: Value): boolean => {
  if (reply.kind !== "call") return isErrorStatus(reply);
  const init = reply.args[1];
  return (
    /^(?:reject|redirect)$/.test(reply.name) ||
    isErrorStatus(init?.kind === "object" ? init.members.get("status") : init)
  );
};

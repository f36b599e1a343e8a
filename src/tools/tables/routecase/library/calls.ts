import type { Call, SourceNode, Value } from "../../../evaluation/value.js";
import type { Condition } from "../../../interpreter/state/condition.js";
import { closesChain } from "../../../source/chain.js";

/** The name of a link that stands for cases which may be added out of sight. */
export const GAP = "...";
/** The name of the `next` that middleware is given. Its arguments are the routes and the request. */
export const NEXT = "next()";

/** A call into the library, with the condition under which it is made. */
export interface Made extends Call {
  readonly path?: Condition;
  /** Set on the start of a chain that its `with` changes, as that of `router()` does. */
  readonly builder?: Builder;
  /** Set on a chain to which cases can be added. */
  readonly open?: boolean;
  /** Set on the answer of some routes. */
  dispatch?: Dispatch;
}

export interface Builder {
  /** The chain so far. */
  last: Made;
  /** The chain as it was when it was last closed. */
  closed: Made | undefined;
  readonly time: number;
}

/** A request that is handed to some routes. */
export interface Dispatch extends SourceNode {
  /** A function of a request, or a closed `match`. */
  readonly routes: Value;
  readonly request: Value;
  readonly when: Condition;
  /** Whether it goes through `mount`, which takes segments off the path. */
  readonly consumes: boolean;
  /** The condition that the answer is a miss, once the program asks. */
  missed?: Condition;
  /** Whether it has been read as a part of some routes. */
  placed?: boolean;
}

const MIDDLEWARE =
  /^(?:middleware|mapAnswer|recover|provide|compress|conditional|cors|csrf|logger|requestId|secureHeaders|timeout|trustProxy)$/;

/** The methods of a filter that give a filter. */
export const COMBINATORS: RegExp =
  /^(?:and|or|map|mapLeft|flatMap|tap|chain|chainAsync|refine|recover|orElse|required|optional|default|list)$/;

export const isMiddleware = (value: Value | undefined): boolean =>
  value?.kind === "call" && MIDDLEWARE.test(value.name);

/** A chain as it was evaluated: what it starts from, and the calls on that. */
export interface Chain {
  readonly root: Value;
  readonly links: readonly Made[];
}

export const chainOf = (end: Made): Chain => {
  const links: Made[] = [];
  let root: Value = end;
  while (root.kind === "call" && root.receiver && (root === end || (root as Made).open)) {
    links.push(root);
    root = root.receiver;
  }
  return { root, links: links.reverse() };
};

export const isMatch = (root: Value): root is Call =>
  root.kind === "call" && (root.name === "match" || root.name === "ts-pattern.match");

/** Whether a value is a function of a request that the library has made. */
export const isRoutes = (call: Made): boolean =>
  !call.dispatch &&
  (call.name === "merge" ||
    (call.name === "()" && isMiddleware(call.receiver)) ||
    (closesChain(call.name.slice(1)) && (call.receiver as Made | undefined)?.open === true));

/** The functions that make a reply of their own, whatever they are given. */
export const OWN_REPLY: RegExp =
  /^(?:json|text|html|redirect|stream|sse|reject|attachment|websocket|request)$/;

/** What a reply comes from, if that may be a miss: routes, `unmatched`, `files`, or an unknown. */
export const sourceOf = (reply: Value): Value => {
  if (reply.kind !== "call" || (reply as Made).dispatch || OWN_REPLY.test(reply.name)) return reply;
  // These give the reply that they are given, with more headers.
  if (/^\.(?:with|without)$/.test(reply.name) && reply.receiver) return sourceOf(reply.receiver);
  const [first] = reply.args;
  return first && /^(?:withHeaders|setCookie|clearCookie|answerOf|\.set|\.clear)$/.test(reply.name)
    ? sourceOf(first)
    : reply;
};

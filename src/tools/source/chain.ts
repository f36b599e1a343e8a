import type { CallExpression, Node } from "oxc-parser";
import type { Module } from "./module.js";
import { type MethodCall, methodCall, wrapped } from "./syntax.js";

const CASES: ReadonlySet<string> = new Set(["with", "when"]);
const CLOSERS: ReadonlySet<string> = new Set(["exhaustive", "otherwise", "run", "either"]);

/** Whether a method of this name adds a case. */
export const addsCase = (name: string): boolean => CASES.has(name);

/** Whether a method of this name ends a chain. */
export const closesChain = (name: string): boolean => CLOSERS.has(name);

export const isChainMethod = (name: string): boolean =>
  addsCase(name) || closesChain(name) || name === "returnType" || name === "narrow";

/** `root.with(…).with(…).exhaustive()`, by its syntax alone: the root may be anything. */
export interface Chain {
  readonly root: Node;
  /** The calls after the root, in the order written. */
  readonly links: readonly MethodCall[];
  /** The whole expression. */
  readonly end: CallExpression;
}

const linkAt = (node: Node): MethodCall | undefined => {
  const link = methodCall(node);
  return link && isChainMethod(link.name) ? link : undefined;
};

/** The chain that ends with this node, if one does. */
export const chainEndingAt = (end: Node): Chain | undefined => {
  const last = linkAt(end);
  if (!last) return undefined;
  const links = [last];
  for (let link = linkAt(last.receiver); link && !closesChain(link.name); link = linkAt(link.receiver)) {
    links.push(link);
  }
  links.reverse();
  return { root: (links[0] as MethodCall).receiver, links, end: last.call };
};

const linkAfter = (receiver: Node): MethodCall | undefined => {
  const member = wrapped(receiver).parent;
  const outer = member && wrapped(member).parent;
  const link = outer ? linkAt(outer) : undefined;
  return link?.receiver === receiver ? link : undefined;
};

const isContinued = (link: MethodCall): boolean =>
  !closesChain(link.name) && linkAfter(link.call) !== undefined;

/** The links of the chain that starts with this node. */
export const chainFrom = (root: Node): MethodCall[] => {
  const links: MethodCall[] = [];
  for (let link = linkAfter(root); link; link = closesChain(link.name) ? undefined : linkAfter(link.call)) {
    links.push(link);
  }
  return links;
};

/** Every chain in a module, each taken as far as it goes. */
export const findChains = (module: Module): Chain[] =>
  module.scopes.calls.flatMap((call) => {
    const link = linkAt(call);
    return link && !isContinued(link) ? [chainEndingAt(call) as Chain] : [];
  });

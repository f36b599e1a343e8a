import type { Node } from "oxc-parser";
import { type Case, EVERYTHING, type Table } from "../../analysis/table/model.js";
import { GAP } from "../../evaluation/builder.js";
import { type Call, isApi, isCall, stringOf, unknown, type Value } from "../../evaluation/value.js";
import { addsCase, closesChain, isChainMethod } from "../../source/chain.js";
import type { Binding } from "../../source/scope.js";
import { unwrap } from "../../source/syntax.js";
import { excerpt, type Place } from "../place.js";
import { argumentsOf, readCase, unseenCases } from "./case.js";
import { type Calling, readHandler } from "./handler.js";
import { isForRequests } from "./pattern.js";
import type { Reading } from "./reading.js";

/** A chain as it was evaluated: what it starts from, and the calls on that. */
export interface Evaluated {
  readonly root: Value;
  readonly links: readonly Call[];
}

export const chainOf = (value: Value): Evaluated => {
  const links: Call[] = [];
  let root = value;
  while (root.kind === "call" && root.receiver && (root.name === GAP || isChainMethod(root.name.slice(1)))) {
    if (links.length > 0 && closesChain(root.name.slice(1))) break;
    links.push(root);
    root = root.receiver;
  }
  return { root, links: links.reverse() };
};

export const isMatch = (root: Value): root is Call =>
  isCall(root, "match") || isCall(root, "ts-pattern.match");

const subjectOf = ({ module, node }: Call): Binding | undefined => {
  const [subject] = node.type === "CallExpression" ? node.arguments : [];
  return subject && module.scopes.bindings.get(unwrap(subject));
};

/** Whether a chain matches requests, and not some other value. */
const holdsRoutes = ({ root, links }: Evaluated): boolean => {
  if (isCall(root, "router")) return true;
  const matching = isMatch(root);
  if (matching ? root.args[0]?.kind !== "unknown" : root.kind !== "unknown") return false;
  const type = matching && (subjectOf(root)?.id.typeAnnotation as Node | null | undefined);
  if (type && /^: ?(?:\w+\.)?Req$/.test(excerpt({ module: root.module, node: type }))) return true;
  return links.some(
    (link) =>
      isApi(link.args.at(-1), "unmatched") ||
      (link.name === ".with" &&
        argumentsOf(link).patterns.some((pattern) => isForRequests(pattern, matching))),
  );
};

/** The order of a `router(options)`, if it can be read. */
const orderOf = (root: Value): string | undefined => {
  if (!isCall(root, "router")) return isMatch(root) ? "written" : undefined;
  const [options] = root.args;
  if (options?.kind !== "object") return !options || options.kind === "primitive" ? "written" : undefined;
  const order = options.members.get("order");
  return order ? stringOf(order) : "written";
};

/** The table of a `match` or `router` chain; `undefined` for a chain over other values. */
export const readTable = (reader: Reading, chain: Evaluated): Table<Place> | undefined => {
  const { root, links } = chain;
  const [first] = links;
  if (!first || !holdsRoutes(chain)) return undefined;
  const calling: Calling = {
    request: (isMatch(root) && root.args[0]) || unknown(first),
    requestFirst: isCall(root, "ts-pattern.match"),
    owner: isMatch(root) ? subjectOf(root)?.owner : undefined,
  };
  const order = orderOf(root);
  const placeOf = reader.placer();
  const cases: Case<Place>[] = root.kind === "unknown" ? [unseenCases(first)] : [];
  let throwsAt: Place | undefined;
  for (const link of links) {
    const name = link.name.slice(1);
    if (link.name === GAP) cases.push(unseenCases(link));
    else if (addsCase(name)) {
      const read = readCase(reader, link, placeOf(link), calling, order === "specific");
      cases.push(
        order
          ? read
          : { ...read, unread: read.unread ?? "The router that it is added to cannot be read from source" },
      );
    } else if (closesChain(name)) {
      const at = placeOf(link);
      if (link.args[0]) {
        const handler = readHandler(reader, link.args[0], { ...calling, requestFirst: true });
        cases.push({ at, patterns: [EVERYTHING], guard: undefined, handler, implicit: true });
      } else throwsAt = at;
    }
  }
  // An order-free table passes no verdict on a case that is unread, which is right for an unknown order too.
  return { kind: "table", cases, order: order === "written" ? order : "specific", throwsAt };
};

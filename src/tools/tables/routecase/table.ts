import { type Case, EVERYTHING, type Table } from "../../analysis/table/model.js";
import { isCall, stringOf, type Value } from "../../evaluation/value.js";
import { and, given } from "../../interpreter/state/condition.js";
import { addsCase } from "../../source/chain.js";
import { excerpt, type Place } from "../place.js";
import { newRequest } from "./behaviour.js";
import { readCase } from "./case.js";
import { conditionOf } from "./condition.js";
import { type Calling, readHandler } from "./handler.js";
import { unseenCases } from "./implicit.js";
import { type Chain, GAP, isMatch, type Made } from "./library/calls.js";
import type { Reading } from "./reading.js";

/** The order of a `router(options)`, if it can be read. */
const orderOf = (root: Value): string | undefined => {
  if (!isCall(root, "router")) return isMatch(root) ? "written" : undefined;
  const [options] = root.args;
  if (options?.kind !== "object") return !options || options.kind === "primitive" ? "written" : undefined;
  const order = options.members.get("order");
  return order && !(order.kind === "primitive" && order.value === undefined) ? stringOf(order) : "written";
};

const addedOutOfSight = (link: Made): Case<Place> =>
  unseenCases(
    link,
    `\`${excerpt(link)}\` may add cases to this router, and cannot be followed`,
    "Let it build routes of its own, and join them with merge() or mount()",
  );

/** The table of a `match` or `router` chain. */
export const readTable = (reader: Reading, { root, links }: Chain): Table<Place> => {
  const { state } = reader.machine;
  const { path } = state;
  const start = (links[0] ?? root) as Made;
  const calling: Calling = {
    request: (isMatch(root) && root.args[0]) || newRequest(start),
    requestFirst: isCall(root, "ts-pattern.match"),
  };
  const order = orderOf(root);
  const placeOf = reader.placer();
  const cases: Case<Place>[] = root.kind === "unknown" ? [unseenCases(start)] : [];
  let throwsAt: Place | undefined;
  for (const link of links) {
    const name = link.name.slice(1);
    state.path = and(path, link.path ?? true);
    if (state.path === false) continue;
    if (link.name === GAP) cases.push(addedOutOfSight(link));
    else if (addsCase(name)) {
      const read = readCase(reader, link, placeOf(link), calling, order === "specific");
      const unread =
        read.unread ?? (order ? undefined : "The router that it is added to cannot be read from source");
      const when = given(link.path ?? true, path);
      cases.push(
        when === true && unread === read.unread ? read : { ...read, unread, ...conditionOf(when, true) },
      );
    } else if (link.args[0]) {
      const at = placeOf(link);
      const handler = readHandler(reader, link.args[0], { ...calling, requestFirst: true }, at, true);
      cases.push({ at, patterns: [EVERYTHING], guard: undefined, handler, implicit: true });
    } else throwsAt = placeOf(link);
  }
  state.path = path;
  // An order-free table passes no verdict on a case that is unread, which is right for an unknown order too.
  return { kind: "table", cases, order: order === "written" ? order : "specific", throwsAt };
};

import { restOf } from "../../../pattern/part.js";
import { type Case, EVERYTHING, type Pattern, UNKNOWN } from "../../analysis/table/model.js";
import { rankedOf } from "../../analysis/table/order.js";
import { type Call, isCall } from "../../evaluation/value.js";
import type { Place } from "../place.js";
import { withFilterCalls } from "./filter-call.js";
import { isFilter, readGuard } from "./guard.js";
import { type Calling, readHandler } from "./handler.js";
import { UNSURE } from "./implicit.js";
import { guardOf, patternsOf } from "./library/subject.js";
import { Notes } from "./notes.js";
import { readPattern } from "./pattern.js";
import type { Reading } from "./reading.js";

const lacksRest = (pattern: Pattern): boolean =>
  pattern.kind === "route" && pattern.path.kind === "path" && !restOf(pattern.path.parts);

/** One `.with(…)` or `.when(…)`. */
export const readCase = (
  reader: Reading,
  link: Call,
  at: Place,
  calling: Calling,
  orderFree: boolean,
): Case<Place> => {
  const notes = new Notes(reader.machine);
  const when = link.name === ".when";
  const patterns = patternsOf(link).map((value) => {
    if (value.kind === "function" || isFilter(value)) {
      notes.flawed("A guard must stand between one pattern and the handler. Join filters with .and()");
    }
    return readPattern(value, notes);
  });
  if (when) patterns.push(EVERYTHING);
  if (patterns.length === 0) {
    notes.flawed("A case needs a pattern and a handler. Write .with([GET, path(...)], handler)");
    patterns.push(UNKNOWN);
  }
  if (orderFree && !notes.unread && !patterns.every(rankedOf)) {
    notes.flawed(
      'An order-free table ranks only [method, path(...)] and P._. For several methods, write method("GET", "PUT")',
    );
  }
  const last = link.args.at(-1);
  if (isCall(last, "mount") && patterns.some(lacksRest)) {
    notes.flawed("mount() needs the remaining segments. End the path with rest()");
  }
  const written = guardOf(link);
  const guard = written && readGuard(reader.machine, withFilterCalls(written), calling.request);
  // A mount that throws serves nothing, so its routes are judged by themselves.
  const handler =
    notes.flaw && isCall(last, "mount")
      ? UNSURE
      : readHandler(
          reader,
          last,
          when ? { ...calling, requestFirst: true } : calling,
          at,
          !patterns.some(lacksRest),
        );
  return { at, patterns, guard, handler, flaw: notes.flaw, unread: notes.unread };
};

import { CONSUMED } from "../../pattern/subject.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { remainderOf } from "../match/mount.js";

/** The segments that the running case's `rest()` took. */
export const remainingSegments = (req: InternalReq, caller: string): readonly string[] => {
  if (req[1][CONSUMED] < 0)
    throw new TypeError(`${caller}() is the handler of a case whose path ends in rest()`);
  return remainderOf(req, {}).segments;
};

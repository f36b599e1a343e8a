import { MATCHED, segmentsIn } from "../../pattern/subject.js";
import { Miss, type Rejection } from "../http/rejection.js";
import { InternalReq, internalReq } from "../http/request/internal-req.js";
import { inAllowOrder } from "./allow.js";
import { withRole } from "./role.js";

/**
 * The handler for the last case. It answers with the best reason why the others missed: a guard's
 * rejection, else 405 with `Allow` (204 to OPTIONS), else 404.
 * @example match(req).with([GET, path("cars")], list).with(P._, unmatched).exhaustive()
 */
export const unmatched = /* @__PURE__ */ withRole(
  (values: unknown, req?: readonly unknown[]): Rejection => {
    const self = internalReq(req instanceof InternalReq ? req : values);
    // Throws for a malformed path, which is a 400 and no miss.
    segmentsIn(self[1]);
    self[1][MATCHED] = null;
    const allow = self.refused || !self.missTracker ? [] : inAllowOrder(self.missTracker.allowed(self));
    return new Miss(self[0], self.refused, allow);
  },
  { kind: "unmatched" },
);

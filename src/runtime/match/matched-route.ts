import type { Part } from "../../pattern/part.js";
import { MATCHED, type Matched } from "../../pattern/subject.js";
import { internalReq } from "../http/request/internal-req.js";
import type { Req } from "../http/request/req.js";

const partsOf = (matched: Matched): readonly Part[] | undefined => {
  if (!matched || !("inner" in matched)) return matched ?? undefined;
  const inner = matched.inner[MATCHED];
  const mount = partsOf(matched.by);
  // Mounted routes that match nothing themselves answer under the mount's own pattern.
  if (inner === undefined) return mount;
  const rest = partsOf(inner);
  return rest && [...(mount ?? []).slice(0, matched.consumed), ...rest];
};

const templateOf = (part: Part): string => {
  if (typeof part === "string") return part;
  if (part.kind === "segment") return part.pieces.map(templateOf).join("");
  if (part.kind === "param") return `{${part.name}}`;
  return part.name ? `{${part.name}}*` : "*";
};

/**
 * The template of the case that has taken a request, through all mounts, such as `/orgs/{org}/cars/{carId}`. It is
 * `undefined` on a miss, and in middleware before `next()`.
 * @example mapAnswer((answer, req) => (count(matchedRoute(req) ?? "none", answer.status), answer))
 */
export const matchedRoute = (req: Req): string | undefined => {
  const self = internalReq(req);
  const parts = partsOf((self.scope.top ?? self[1])[MATCHED]);
  return parts && `/${parts.map(templateOf).join("/")}`;
};

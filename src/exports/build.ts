export { documented } from "../runtime/match/documented.js";
export { matchedRoute } from "../runtime/match/matched-route.js";
export { returns } from "../runtime/match/returns.js";

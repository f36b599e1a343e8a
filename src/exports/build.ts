export { documented } from "../runtime/match/documented.js";
export { returns } from "../runtime/match/returns.js";

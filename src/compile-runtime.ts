// What compiled code imports. It is no API for people: `routecase/compile` writes the calls.
export { run, site } from "./runtime/match/compiled/run.js";
export { runTsPattern } from "./runtime/match/compiled/run-ts-pattern.js";

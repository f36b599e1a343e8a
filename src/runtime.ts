// What compiled code imports. It is no API for people: `routecase/compile` writes the calls.
export { run, site } from "./match/compiled/run.js";
export { runTsPattern } from "./match/compiled/run-ts-pattern.js";

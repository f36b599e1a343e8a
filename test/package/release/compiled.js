import { site as $routecase_site, run as $routecase_run, runTsPattern as $routecase_runTsPattern } from "routecase/compile/runtime"; var $routecase_0, $routecase_1; import { bearer, GET, json, match, P, param, path, query, unmatched } from "routecase";
import { match as tsMatch } from "ts-pattern";

const names = { cars: "cars" };
const signedIn = bearer((token) => token === "t" && "Ada");

export const ours = (req) =>
  $routecase_run($routecase_0 ??= $routecase_site("with:ccc with:ccv with:ccc when:vc with:cc exhaustive:"), (match), (req), ($routecase_slot) => { switch ($routecase_slot) {
 case 0: return ([GET, path(names.cars, param.int("id"))]); case 1: return (query.int("n").default(1)); case 2: return ((values) => json(values));
 case 3: return ([GET, path("me")]); case 4: return (signedIn); case 5: return (({ user }) => `${user} ${req.method}`);
 case 6: return ([GET, path("a")]); case 7: return ([GET, path("b")]); case 8: return (() => "either");
 case 9: return (() => req.header("x-any") === "1"); case 10: return (() => "any");
 case 11: return (P._); case 12: return (unmatched);
 case -1: return [names.cars]; case -2: return [signedIn]; } });

export const theirs = (req) =>
  $routecase_runTsPattern($routecase_1 ??= $routecase_site("with:cv otherwise:c"), (tsMatch), (req), ($routecase_slot) => { switch ($routecase_slot) {
 case 0: return ([GET, path("cars", param.int("id"))]); case 1: return (({ id }) => json({ id, method: req.method }));
 case 2: return (unmatched); case -1: return []; case -2: return []; } });

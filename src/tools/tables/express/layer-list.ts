import { arityOf } from "../registration/interpreter/builtins/functions.js";
import { Closure, Instance, Native, Unknown, type Value } from "../registration/interpreter/values.js";

const VISITS = /^(?:forEach|map|flatMap|filter|find\w*|some|every|reduce|slice)$/;
const CHANGE = String.raw`\.stack\s*(?:=[^=]|\.(?:splice|pop|shift|unshift|sort|reverse)\b)`;

/** A change to the layers of whichever app a request has reached. */
export const EDITS_APPS = /* @__PURE__ */ new RegExp(String.raw`\.(?:app\._?|_)router${CHANGE}`);

/** A change to the layers of whichever router or route is found in such a list. */
export const EDITS_ROUTERS = /* @__PURE__ */ new RegExp(String.raw`\.(?:handle|route)${CHANGE}`);

/** `router.stack`. A program may go through it; whatever else it does counts as an `edit`. */
export const layerList = (edit: () => void): Instance => {
  const visit = new Native(([callback]) => {
    // A callback's third argument is the list itself.
    if (callback instanceof Closure && arityOf(callback) > 2) edit();
    return new Unknown();
  });
  const member = (key: string): Value => {
    if (VISITS.test(key)) return visit;
    if (!/^(?:length|\d+)$/.test(key)) edit();
    return new Unknown();
  };
  return Object.assign(new Instance(), { host: { member, escape: edit, assigned: edit } });
};

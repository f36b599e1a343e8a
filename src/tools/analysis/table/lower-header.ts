import { essenceOf } from "../../../pattern/media-type.js";
import { ofRegex } from "../automata/language.js";
import { fieldAt, flag, HOST } from "../requests/field.js";
import { and, type Formula, first, not, or } from "../requests/formula.js";

/** Text as a regular expression that matches just that text. */
export const quoted = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** The requests with a header that `shape` matches whole, in any letter case. */
export const headerLike = (name: string, shape: string): Formula =>
  first(fieldAt("header", name), ofRegex(new RegExp(shape, "i")));

/** The requests whose `Content-Type`, without its parameters, matches `essence`. */
export const typeLike = (essence: string): Formula =>
  headerLike("content-type", `\\s*${essence}\\s*(?:;[^]*)?`);

/** The requests whose body has this type, which may end in `*`. */
export const lowerContentType = (type: string): Formula => {
  if (type === "*/*") return typeLike("[^\\s;][^;]*");
  return typeLike(type.endsWith("/*") ? `${quoted(type.slice(0, -1))}[^;]*` : quoted(type));
};

/** The requests for this host, on any port unless it names one. */
export const lowerHost = (name: string): Formula => {
  const port = /:[0-9]+$/.test(name) ? "" : "(?::[0-9]*)?";
  return first(HOST, ofRegex(new RegExp(quoted(name) + port, "i")));
};

/** The requests whose `Accept` allows this type. Ruling a type out rules out its forms with parameters, unless one is named. */
export const lowerAccepts = (type: string): Formula => {
  const allows = (name: string): Formula => not(first(flag("refuses", name)));
  const essence = essenceOf(type);
  return type === essence
    ? allows(type)
    : or(and(allows(essence), allows(type)), first(flag("accepts", type)));
};

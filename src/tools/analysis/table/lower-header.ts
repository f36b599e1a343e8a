import { ofRegex } from "../automata/language.js";
import { fieldAt, HOST } from "../requests/field.js";
import { type Formula, first } from "../requests/formula.js";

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

import { Rejection } from "../rejection.js";
import type { Req } from "../request/req.js";
import { Answer } from "./answer.js";
import { without } from "./header-list.js";

const ABOUT_THE_BODY = ["content-type", "content-length", "content-encoding", "content-language"];

const opaque = (tag: string): string => tag.replace(/^W\//, "");

/** Whether a list of entity tags has this one. A tag may have a comma in it. */
const lists = (list: string, etag: string | undefined, strong: boolean): boolean => {
  if (list.trim() === "*") return true;
  if (etag === undefined || (strong && etag.startsWith("W/"))) return false;
  const tags = list.match(/(?:W\/)?"[^"]*"|[^\s,]+/g) ?? [];
  return tags.some((tag) => (strong ? tag === etag : opaque(tag) === opaque(etag)));
};

// `Date.parse` alone finds a date in almost any text.
const timeOf = (date = ""): number => (date.endsWith(" GMT") ? Date.parse(date) : Number.NaN);

/** The 304 or 412 that takes the place of the answer to a GET or HEAD, in the order of RFC 9110, 13.2.2. */
export const precondition = (req: Req, answer: Answer): Answer | Rejection | undefined => {
  const etag = answer.header("etag");
  const modified = timeOf(answer.header("last-modified"));
  const wanted = req.header("if-match");
  if (wanted ? !lists(wanted, etag, true) : modified > timeOf(req.header("if-unmodified-since"))) {
    return new Rejection(412, "The resource has changed");
  }
  const held = req.header("if-none-match");
  const fresh = held ? lists(held, etag, false) : modified <= timeOf(req.header("if-modified-since"));
  return fresh ? new Answer(304, ABOUT_THE_BODY.reduce(without, answer.list), null) : undefined;
};

import { Rejection } from "../rejection.js";
import type { RequestCache } from "../request/exchange.js";
import { internalReq } from "../request/internal-req.js";
import type { Req } from "../request/req.js";
import { Answer } from "./answer.js";
import { without } from "./header-list.js";
import { timeOf } from "./http-date.js";

const ABOUT_THE_BODY = ["content-type", "content-length", "content-encoding", "content-language"];

const opaque = (tag: string): string => tag.replace(/^W\//, "");

/** Whether a list of entity tags has this one. A tag may have a comma in it. */
const lists = (list: string, etag: string | undefined, strong: boolean): boolean => {
  if (list.trim() === "*") return true;
  if (etag === undefined || (strong && etag.startsWith("W/"))) return false;
  const tags = list.match(/(?:W\/)?"[^"]*"|[^\s,]+/g) ?? [];
  return tags.some((tag) => (strong ? tag === etag : opaque(tag) === opaque(etag)));
};

/** What `compress` must know to give a 304 the tag that the 200 would have had. */
type Cache = RequestCache & { unmodified?: Answer };

/** The answer that this request's 304 stands for, if `precondition` made it. */
export const unmodifiedOf = (req: Req): Answer | undefined => (internalReq(req).cache as Cache).unmodified;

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
  if (!fresh) return undefined;
  (internalReq(req).cache as Cache).unmodified = answer;
  return new Answer(304, ABOUT_THE_BODY.reduce(without, answer.list), null);
};

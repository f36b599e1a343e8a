import { REFUSED } from "../../pattern/codec.js";
import type { Values } from "../../pattern/extract.js";
import { canonicalText } from "../../pattern/url.js";
import { InternalReq, internalReq } from "../http/request/internal-req.js";
import { request } from "../http/request/request.js";
import { readPattern } from "./read-pattern.js";
import type { Tree } from "./tree/tree.js";
import type { Found } from "./types.js";

let blank: InternalReq | undefined;

const findSlowly = (tree: Tree, method: string, pathname: string): Found | undefined => {
  const text = pathname === "" || pathname.startsWith("/") ? canonicalText(pathname) : undefined;
  if (text === undefined) return undefined;
  const known = tree.walk(method, text, text.length);
  const leaf = tree.leaf;
  if (known) return { index: leaf.index, values: known };
  // A foreign pattern may look at any member of a request, so it gets one without headers or a body.
  blank ??= internalReq(request("GET", "/"));
  const req = new InternalReq(method, text, blank.exchange);
  for (const { index, pattern } of leaf.candidates) {
    const values = readPattern(pattern, req);
    if (values !== REFUSED) return { index, values: values as Values };
  }
  return undefined;
};

/**
 * Gives the first case whose method and path match, unless that is the case `skipped`. A pathname is walked in the hope
 * that it is canonical text.
 */
export const find = (tree: Tree, skipped: number, method: string, pathname: string): Found | undefined => {
  const length = pathname.length;
  if (length > 0 && pathname.charCodeAt(0) === 47) {
    const values = tree.walk(method, pathname, pathname.charCodeAt(length - 1) === 47 ? length - 1 : length);
    const index = tree.indexes[tree.place] as number;
    if (values !== undefined && index >= 0 && index !== skipped) return { index, values };
  }
  const found = findSlowly(tree, method, pathname);
  return found?.index === skipped ? undefined : found;
};

import { Incoming, incoming } from "../http/req.js";
import { request } from "../http/request.js";
import { REFUSED } from "../pattern/codec.js";
import type { Values } from "../pattern/extract.js";
import { canonicalText } from "../pattern/url.js";
import { readPattern } from "./read-pattern.js";
import type { Table } from "./table.js";
import type { Leaf } from "./tree/node.js";
import type { Tree } from "./tree/tree.js";
import type { Found } from "./types.js";

let blank: Incoming | undefined;

const findSlowly = (tree: Tree, method: string, pathname: string): Found | undefined => {
  const text = pathname === "" || pathname.startsWith("/") ? canonicalText(pathname) : undefined;
  const walked = text === undefined ? undefined : tree.walk(text, text.length, true);
  if (walked === undefined) return undefined;
  const { sure, entry, candidates = [] } = tree.leaf as Leaf;
  if (sure) return { index: entry.index, values: walked };
  // A foreign pattern may look at any member of a request, so it gets one without headers or a body.
  blank ??= incoming(request("GET", "/"));
  const req = new Incoming(method, text, blank.source);
  for (const { index, pattern } of candidates) {
    const values = readPattern(pattern, req);
    if (values !== REFUSED) return { index, values: values as Values };
  }
  return undefined;
};

/** The first case of the table whose method and path match. */
export const find = (table: Table, method: string, pathname: string): Found | undefined => {
  const tree = table.treeFor(method);
  const length = pathname.length;
  if (length > 0 && pathname.charCodeAt(0) === 47) {
    const values = tree.walk(pathname, pathname.charCodeAt(length - 1) === 47 ? length - 1 : length, false);
    const leaf = tree.leaf as Leaf;
    if (values !== undefined && leaf.sure) return { index: leaf.entry.index, values };
  }
  return findSlowly(tree, method, pathname);
};

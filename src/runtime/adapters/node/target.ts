import { canonicalText } from "../../../pattern/url.js";

const UNUSUAL = /^[^/]|[#\x80-\xff]/;

/** The origin form of a target, which may have a scheme and host, a fragment, or bytes that were not escaped. */
export const originForm = (target = "/"): string => {
  if (!UNUSUAL.test(target)) return target;
  const local = target
    .replace(/^[a-z]+:\/\/[^/?#\\]*|#.*/gi, "")
    .replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  return local.startsWith("/") ? local : `/${local}`;
};

/** The canonical text of the path in a target of origin form. */
export const pathIn = (target: string): string | undefined => {
  const mark = target.indexOf("?");
  return canonicalText(mark < 0 ? target : target.slice(0, mark));
};

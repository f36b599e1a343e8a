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

/** The host and port in a target that has a scheme, as one that is sent to a proxy has. */
export const authorityIn = (target = "/"): string | undefined =>
  target.charCodeAt(0) === 47 ? undefined : /^[a-z]+:\/\/([^/?#\\]*)/i.exec(target)?.[1];

/** Whether text is a host with an optional port, and nothing that would change the rest of a URL. */
export const isAuthority = (text: string): boolean =>
  /^(?:[\w.~-]+|\[[0-9a-f:.]+\])(?::[0-9]*)?$/i.test(text);

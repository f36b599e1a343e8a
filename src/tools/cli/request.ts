import { parse as parseCookies } from "cookie";
import Negotiator from "negotiator";
import { cookieText } from "../../pattern/cookie-text.js";
import { valuesUnder } from "../../pattern/keys.js";
import { TOKEN } from "../../pattern/method.js";
import { canonicalText, segmentsOf } from "../../pattern/url.js";
import type { Assignment, Field } from "../analysis/requests/field.js";
import { UsageError } from "./options.js";

const headersOf = (lines: readonly string[]): Map<string, string> => {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [, written = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    if (!TOKEN.test(written))
      throw new UsageError(`A header is written "Name: value", not ${JSON.stringify(line)}`);
    const name = written.toLowerCase();
    const earlier = headers.has(name) ? headers.get(name) + (name === "cookie" ? "; " : ", ") : "";
    headers.set(name, earlier + value.trim());
  }
  return headers;
};

/** As a client that resolves no dots would send it. */
const rawPathOf = (url: string): string =>
  (/^\w+:\/\/[^/?#]*([^?#]*)/.exec(url)?.[1] || "/").replace(/[^!-~\p{Cs}]+/gu, encodeURI);

const decodedPathOf = ({ pathname }: URL): string => decodeURI(pathname.replaceAll("%25", "%2525"));

/** A filter for one value prefers the bare key to `name[]` and `name[0]`, so those come first. */
const queryValuesOf = ({ searchParams }: URL, name: string): string[] => {
  const listed = valuesUnder(
    [...searchParams].filter(([key]) => key !== name),
    name,
  );
  return [...searchParams.getAll(name), ...listed].flatMap((value) => value || []);
};

/** A request from the command line, as the fields that the analyzer asks about. @throws UsageError */
export const requestOf = (method: string, target: string, headerLines: readonly string[]): Assignment => {
  const whole = target.startsWith("/") ? `http://localhost${target}` : target;
  if (!TOKEN.test(method) || !/^https?:\/\//i.test(whole) || !URL.canParse(whole)) {
    throw new UsageError("explain takes a method and a URL, as in: route-lint explain GET /cars/7");
  }
  const url = new URL(whole);
  const text = canonicalText(url.pathname);
  if (text === undefined)
    throw new UsageError(`${target} has a malformed percent-escape: it gets a 400 before any case is tried`);
  const headers = headersOf(headerLines);
  const accept = headers.get("accept");

  const textsOf = ({ place, name }: Field): readonly string[] | string | undefined => {
    if (place === "method") return method;
    if (place === "path") return segmentsOf(text);
    if (place === "whole path") return name === "raw" ? rawPathOf(whole) : decodedPathOf(url);
    if (place === "host") return headers.get("host") ?? url.host;
    if (place === "query") return queryValuesOf(url, name);
    if (place === "header") return headers.get(name);
    if (place === "cookie") return parseCookies(headers.get("cookie") ?? "", { decode: cookieText })[name];
    if (place !== "refuses" && place !== "accepts") return undefined;
    const offer = name.includes(";charset=") ? name : `${name};charset=utf-8`;
    const allowed = !accept || new Negotiator({ headers: { accept } }).mediaType([offer]) !== undefined;
    return allowed === (place === "accepts") ? "set" : undefined;
  };
  return { get: (field) => [textsOf(field) ?? []].flat() };
};

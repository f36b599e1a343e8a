import { type Codec, REFUSED } from "../../pattern/codec.js";
import { setOwn, type Values } from "../../pattern/extract.js";
import { valuesUnder } from "../../pattern/keys.js";
import { capturesOf } from "../../pattern/part.js";
import { canonicalText, segmentsOf } from "../../pattern/url.js";
import { parsePairs } from "../filter/parse/urlencoded.js";
import { Rejection } from "../http/rejection.js";
import { redirect } from "../http/reply/builders.js";
import type { InternalReq } from "../http/request/internal-req.js";
import { methodsOf } from "../match/tree/entry.js";
import { valueIn, writePath } from "./href.js";
import { writeField } from "./query-string.js";
import type { Route } from "./routes.js";
import { textOf, Unwritable } from "./spelling.js";
import type { Redirect, RedirectStatus } from "./types.js";

/**
 * The last member of a route that sends clients to another route of its table. Values pass by name, and the
 * query is kept. The status is 308, or 303 where the other route takes GET and not the request's method.
 * @example named({ old: [GET, path("autos"), redirectTo("list")], list: [GET, path("cars")] })
 */
export const redirectTo = <To extends string>(to: To, status?: RedirectStatus): Redirect<To> => {
  if (status !== undefined && ![301, 302, 303, 307, 308].includes(status)) {
    throw new RangeError(`redirectTo() takes the status 301, 302, 303, 307 or 308, not ${status}`);
  }
  return { kind: "redirect", to, status };
};

const takes = (route: Route, method: string): boolean => methodsOf(route.method)?.includes(method) ?? true;

const namesInPath = ({ path }: Route): string[] => capturesOf(path.parts).map(({ name }) => name || "args");

const faultOf = (from: Route, to: Route | undefined): string | undefined => {
  if (!to) return "which is not in the table";
  if (to.redirect) return "which is a redirect itself";
  const lost = methodsOf(from.method)?.find((method) => !takes(to, method) && !takes(to, "GET"));
  if (lost) return `which takes neither ${lost} nor GET`;
  const given = [...namesInPath(from), ...from.query.fields.map(({ name }) => name)];
  const lacking = namesInPath(to).find((name) => !given.includes(name));
  return lacking && !from.query.mapped ? `but has no value "${lacking}" for its path` : undefined;
};

/** A value as the other route's param reads it, so that text can pass to `param.int` and back. */
const converted = (value: unknown, codec: Codec): unknown => {
  const text = textOf(value);
  const parsed = text ? codec.parse(text) : REFUSED;
  return parsed === REFUSED ? value : parsed;
};

/** The part of the path that the mounts around the table took. */
const mountedAt = (req: InternalReq): string => {
  if (!req.scope.outer && !req.exchange.mounted) return "";
  const all = segmentsOf(canonicalText(req.url.pathname) ?? "");
  const taken = all.slice(0, Math.max(0, all.length - req.segments.length));
  // A host may have rewritten the path, and then has no prefix. An empty segment first would name another host.
  if (taken[0] === "" || req.segments.some((segment, at) => segment !== all[taken.length + at])) return "";
  return taken.map((segment) => `/${encodeURIComponent(segment)}`).join("");
};

const locationOf = (from: Route, to: Route, values: Values, req: InternalReq): string => {
  const passed = { ...values };
  for (const part of capturesOf(to.path.parts)) {
    if (part.kind === "param") setOwn(passed, part.name, converted(valueIn(values, part.name), part.codec));
  }
  const moved = to.query.fields.filter(({ name }) => namesInPath(from).includes(name));
  const used = [
    ...moved.map(({ name }) => name),
    ...namesInPath(to).filter((name) => !namesInPath(from).includes(name)),
  ];
  const search = [
    ...moved.flatMap((field) =>
      writeField({ ...field, list: false }, converted(values[field.name], field.codec)),
    ),
    ...req.exchange.search
      .split("&")
      .filter(
        (pair) =>
          parsePairs(pair).length > 0 &&
          used.every((name) => valuesUnder(parsePairs(pair), name).length === 0),
      ),
  ].join("&");
  return mountedAt(req) + writePath(to.path.parts, passed) + (search && `?${search}`);
};

/** The handler of a route that redirects. @throws TypeError where it could not reach its target. */
export const redirecting = (from: Route, table: ReadonlyMap<string, Route>) => {
  const { to: name, status } = from.redirect as Redirect;
  const fault = faultOf(from, table.get(name));
  if (fault) throw new TypeError(`named(): "${from.name}" redirects to "${name}", ${fault}`);
  const to = table.get(name) as Route;
  return (values: Values, req: InternalReq): object => {
    try {
      const reply = redirect(locationOf(from, to, values, req), status ?? (takes(to, req[0]) ? 308 : 303));
      return { name: "redirect", to: name, location: reply.header("location"), reply };
    } catch (thrown) {
      // The client chose a value that the other route refuses, so there is nowhere to send it.
      if (thrown instanceof Unwritable) return new Rejection(404);
      throw thrown;
    }
  };
};

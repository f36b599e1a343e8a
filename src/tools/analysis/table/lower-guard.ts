import type { FilterDescription } from "../../../pattern/guard.js";
import { NON_EMPTY, ofRegex, ofWords, upTo } from "../automata/language.js";
import { fieldAt, flag, HOST, measure } from "../requests/field.js";
import { and, type Formula, first, not, or, test } from "../requests/formula.js";
import { boundOfCodec, type Doubt, opaque } from "./lower-pattern.js";

/** What a guard does with a request. One that neither passes nor stops goes on to the next case. */
export interface GuardEffect {
  readonly passes: Formula;
  /** It is answered at once, with the rejection of a required filter. */
  readonly stops: Formula;
  /** It goes on to the next case because an auth filter refused it. */
  readonly denied: Formula;
}

type Described<Kind> = Extract<FilterDescription, { kind: Kind }>;

const identities = new WeakMap<object, number>();
let identified = 0;

/** True where a schema or a `verify` accepts. The same one is taken to give the same answer twice. */
const acceptedBy = (place: "secret" | "opaque", use: string, judge: unknown): Formula => {
  if (!identities.has(judge as object)) identities.set(judge as object, identified++);
  return first(flag(place, `${use} ${identities.get(judge as object)}`));
};

/** Text as a regular expression that matches just that text. */
export const quoted = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

const headerLike = (name: string, shape: RegExp): Formula => first(fieldAt("header", name), ofRegex(shape));

const typed = (essence: string): Formula =>
  headerLike("content-type", new RegExp(`\\s*${essence}\\s*(?:;[^]*)?`, "i"));

const contentType = (type: string): Formula => {
  if (type === "*/*") return typed("[^\\s;][^;]*");
  return typed(type.endsWith("/*") ? `${quoted(type.slice(0, -1))}[^;]*` : quoted(type));
};

const value = ({ source, name, codec, optional, list }: Described<"value">, doubt: Doubt): Formula => {
  const field = fieldAt(source, name);
  const { language, exact } = boundOfCodec(codec, doubt);
  const parses = exact || opaque();
  if (list) return or(test(field, []), and(test(field, [], language), parses));
  return or(and(first(field, language), parses), optional && not(first(field, NON_EMPTY)));
};

const body = ({ format, schema, options }: Described<"body">): Formula => {
  const fact = (name: string): Formula => first(flag("opaque", name));
  // The default limits are settings of the server, so they cannot be compared with a number.
  const fits = (what: string, option: string, fallback: Formula = fact(`default ${what}`)): Formula => {
    const limit = options[option];
    if (limit === undefined) return fallback;
    if (!Number.isSafeInteger(limit)) return fact(`${what} ${limit}`);
    return test(measure(what), [], upTo(BigInt(limit)));
  };
  if (format === "stream") return fits("declared size", "limit", true);
  if (format === "multipart") {
    const size = fits("size", "limit", fact("default multipart size"));
    return and(contentType("multipart/form-data"), size, fact("multipart"), fits("parts", "parts"));
  }
  const bytes = and(fits("size", "limit"), fact("whole body"));
  if (format === "bytes") return bytes;
  const text = and(bytes, fact("text"));
  if (format === "text") return text;
  return and(
    format === "json"
      ? typed("application\\/(?:[^\\s/;]+\\+)?json")
      : contentType("application/x-www-form-urlencoded"),
    text,
    fact(format),
    fits("depth", "depth"),
    schema === undefined || acceptedBy("opaque", format, schema),
  );
};

const plain = (passes: Formula): GuardEffect => ({ passes, stops: false, denied: false });

const fails = ({ passes, stops }: GuardEffect): Formula => and(not(passes), not(stops));

export const UNGUARDED: GuardEffect = plain(true);

/** The requests that a guard passes, stops and denies. */
export const lowerGuard = (guard: FilterDescription, doubt: Doubt): GuardEffect => {
  switch (guard.kind) {
    case "value":
      return plain(value(guard, doubt));
    case "query-schema":
      return plain(acceptedBy("opaque", "query", guard.schema));
    case "header-is":
      return plain(first(fieldAt("header", guard.name), ofWords([guard.value])));
    case "host": {
      const port = /:[0-9]+$/.test(guard.name) ? "" : "(?::[0-9]*)?";
      return plain(first(HOST, ofRegex(new RegExp(quoted(guard.name) + port, "i"))));
    }
    case "accepts":
      return plain(not(first(flag("refuses", guard.type))));
    case "content-type":
      return plain(contentType(guard.type));
    case "body":
      return plain(body(guard));
    case "auth": {
      const presented = headerLike("authorization", new RegExp(`${guard.scheme} +\\S+`, "i"));
      const passes = and(presented, acceptedBy("secret", guard.scheme, guard.verify));
      return { passes, stops: false, denied: not(passes) };
    }
    case "always":
      return UNGUARDED;
    case "custom":
      return plain(opaque());
    case "and": {
      const left = lowerGuard(guard.left, doubt);
      const right = lowerGuard(guard.right, doubt);
      return {
        passes: and(left.passes, right.passes),
        stops: or(left.stops, and(left.passes, right.stops)),
        denied: or(left.denied, and(left.passes, right.denied)),
      };
    }
    case "or": {
      const left = lowerGuard(guard.left, doubt);
      const right = lowerGuard(guard.right, doubt);
      return {
        passes: or(left.passes, and(not(left.stops), right.passes)),
        stops: or(left.stops, and(not(left.passes), right.stops)),
        denied: or(and(left.denied, fails(right)), and(fails(left), right.denied)),
      };
    }
    default: {
      const inner = lowerGuard(guard.inner, doubt);
      if (guard.kind === "map") return inner;
      if (guard.kind === "required") return { passes: inner.passes, stops: not(inner.passes), denied: false };
      const passes = guard.kind === "not" ? fails(inner) : or(inner.passes, and(not(inner.stops), opaque()));
      return { passes, stops: inner.stops, denied: false };
    }
  }
};

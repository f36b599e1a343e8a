import { upTo } from "../automata/language.js";
import { flag, measure } from "../requests/field.js";
import { and, anyOf, type Formula, first, test } from "../requests/formula.js";
import type { GuardOf } from "./guard.js";
import { lowerContentType, typeLike } from "./lower-header.js";

const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

const fact = (name: string): Formula => first(flag("opaque", name));

/** The requests whose body has a media type that this filter reads. */
export const typesOf = ({ format, types }: GuardOf<"body">): Formula => {
  if (types) return anyOf(types.map(lowerContentType));
  if (format === "json") return typeLike("application\\/(?:[^\\s/;]+\\+)?json");
  return format === "form" || format === "multipart"
    ? lowerContentType(format === "form" ? FORM : MULTIPART)
    : true;
};

/** The requests whose body this filter can read and parse, if its type is right. A schema is not asked. */
export const parsedBy = ({ format, schema, options, types }: GuardOf<"body">): Formula => {
  // The default limits are settings of the server, so they cannot be compared with a number.
  const fits = (what: string, option: string, fallback: Formula = fact(`default ${what}`)): Formula => {
    const limit = options[option];
    if (limit === undefined) return fallback;
    if (!Number.isSafeInteger(limit)) return fact(`${what} ${limit}`);
    return test(measure(what), [], upTo(BigInt(limit)));
  };
  if (format === "stream") return fits("declared size", "limit", true);
  const nested = and(fits("depth", "depth"), format === "json" || fits("keys", "keys"));
  const multipart = and(
    fits("size", "limit", fact("default multipart size")),
    fact("multipart"),
    fits("parts", "parts"),
    schema === undefined || and(fact("multipart keys"), nested),
  );
  if (format === "multipart") return multipart;
  const bytes = and(fits("size", "limit"), fact("whole body"));
  if (format === "bytes") return bytes;
  const text = and(bytes, fact("text"));
  if (format === "text") return text;
  const parsed = and(text, fact(format), nested);
  return format === "form" && types?.includes(MULTIPART)
    ? anyOf([and(lowerContentType(FORM), parsed), and(lowerContentType(MULTIPART), multipart)])
    : parsed;
};

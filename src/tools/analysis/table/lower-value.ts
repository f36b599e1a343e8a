import { NON_EMPTY, ofWords, separatedBy } from "../automata/language.js";
import { fieldAt } from "../requests/field.js";
import { and, type Formula, first, not, or, test } from "../requests/formula.js";
import type { GuardOf } from "./guard.js";
import { boundOfCodec, type Doubt } from "./lower-pattern.js";
import { answerOf } from "./user-code.js";

const ITEM_OF = /^(.+?)(?:\[(?:0|[1-9][0-9]*)?\]|\.(?:0|[1-9][0-9]*))$/s;

/** The requests that have the value which a filter of the query, a header or a cookie reads. */
export const presenceOf = (source: "query" | "header" | "cookie", name: string): Formula =>
  first(fieldAt(source, name), NON_EMPTY);

/** The requests that such a filter passes. */
export const lowerValue = (filter: GuardOf<"value">, doubt: Doubt): Formula => {
  const { source, name, codec, optional, list, separator, facts } = filter;
  const field = fieldAt(source, name);
  const { language, exact } = boundOfCodec(codec, doubt);
  const about = `${source} ${name} ${list} ${separator}`;
  const parses = exact || answerOf({ ...facts, purpose: "lookup" }, { place: "opaque", about });
  if (list) {
    const items = separator === undefined ? language : separatedBy(language, separator);
    return or(
      test(field, [], separator === undefined ? undefined : separatedBy(ofWords([]), separator)),
      and(test(field, [], items), parses),
    );
  }
  // A filter on `id` reads `id[]` too, so what has the one has the other.
  const whole = source === "query" && !optional ? ITEM_OF.exec(name)?.[1] : undefined;
  return or(
    and(first(field, language), parses, !whole || presenceOf(source, whole)),
    optional && not(presenceOf(source, name)),
  );
};

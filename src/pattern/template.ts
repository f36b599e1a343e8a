import { Parts } from "./path.js";
import { parseTemplate } from "./template-parser.js";
import type { CheckedTemplate, TemplatePattern } from "./template-types.js";

// An inline `match` asks again for every request. The bounds are for templates that are built from data.
const MOST = 4096;
const LONGEST = 512;
const known = /* @__PURE__ */ new Map<string, Parts>();

/**
 * A path pattern written as one string, with its names and types inferred: `{name}`, `{name:int}`, `:name`
 * and, as the last segment, `{name}*` or `*name`. The values of `{}` and `*` arrive in order under `args`.
 * @throws SyntaxError that shows the place, for a malformed template.
 * @example [GET, template("/cars/{carId:int}/photos/{file}*")]
 */
export function template<const Text extends string>(
  text: unknown extends CheckedTemplate<Text> ? Text : CheckedTemplate<Text>,
): TemplatePattern<Text>;
export function template(text: unknown): unknown {
  let pattern = known.get(text as string);
  if (pattern) return pattern;
  if (typeof text !== "string")
    throw new TypeError('template() takes a string, as in template("/cars/{id}")');
  pattern = new Parts(parseTemplate(text));
  if (known.size >= MOST) known.clear();
  if (text.length <= LONGEST) known.set(text, pattern);
  return pattern;
}

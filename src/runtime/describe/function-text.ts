/** A function as a message names it: by its name, else by how it begins. */
export const nameOf = (fn: unknown): string => {
  const { name } = fn as { name: string };
  if (name && name !== "default") return JSON.stringify(name);
  const text = String(fn).replace(/\s+/g, " ");
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text);
};

const NO_CODE = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|(?<=\s)\/\/.*|\/\*[\s\S]*?\*\//g;

/** Text without its strings and comments. A template that holds code stays. */
const codeIn = (text: string): string =>
  text.replace(NO_CODE, (found) => (found.startsWith("`") && found.includes("${") ? found : ""));

const HEAD = /^(?:async\b\s*)?(?:function\b\s*\*?\s*)?[\w$]*\s*\(/;
const CALLEE = /([\w$]+|[\].])\s*\)?\s*\(/g;
const ONLY_REPLIES = /^(?:reject|json|text|redirect|withHeaders|unmatched|Response|\w*Error|return|if)$/;

const wordsIn = (text: string): string[] => text.match(/[\w$]+/g) ?? [];

const callsOthers = (text: string): boolean =>
  text.includes("[native code]") ||
  [...codeIn(text.replace(HEAD, "")).matchAll(CALLEE)].some(([, name]) => !ONLY_REPLIES.test(name as string));

const firstParameter = (text: string): string | undefined =>
  (/^(?:async\s+)?([\w$]+)\s*=>/.exec(text) ?? /^[^(]*\(\s*([\w$]+)/.exec(text))?.[1];

/** Whether a routes function names its request again, after declaring it and handing it to one call. */
export const usesRequestAgain = (routes: unknown): boolean => {
  const text = String(routes);
  const name = firstParameter(text);
  return name === undefined || wordsIn(text).filter((word) => word === name).length > 2;
};

const seesRequestOf = (routes: unknown, handler: string): boolean => {
  const text = String(routes);
  if (!text.includes(handler)) return true;
  // A local of the routes may hold the request.
  const hasLocals = /\b(?:const|let|var|function)\b/.test(text.slice(1, text.indexOf(".with(")));
  return usesRequestAgain(routes) && (hasLocals || wordsIn(handler).includes(firstParameter(text) as string));
};

/**
 * Whether a handler might hand the request to other routes. No handler is run, so this goes by its text, and says
 * yes where that leaves a doubt. The request is its argument number `position`; `inlineIn` may close over it.
 */
export const mayHandOn = (handler: unknown, position: number, inlineIn: unknown): boolean => {
  const text = String(handler);
  const takesRequest =
    (handler as () => unknown).length >= position ||
    /^[^)]*(?:\.\.\.|=[^>])|\barguments\b|\[native code\]/.test(text);
  return callsOthers(text) && (takesRequest || (inlineIn !== undefined && seesRequestOf(inlineIn, text)));
};

const OWN_REPLY = /^[^=]*=>\s*\(?(?:0,\s*)?(?:[\w$]+\.)?(?:json|text|html|redirect|reject)\)?[(`]/;

/** Whether a handler might answer `unmatched`: it says so, or hands the request on and returns what comes back. */
export const mayMiss = (handler: unknown, handsOn: boolean): boolean =>
  /\bunmatched\b/.test(String(handler)) || (handsOn && !OWN_REPLY.test(String(handler)));

/** Whether a handler names a rejection, a redirect or an error status, and has no branch. */
export const refuses = (handler: unknown): boolean => {
  const text = codeIn(String(handler));
  return /\b(?:reject|redirect|[45]\d\d)\b/.test(text) && !/\bif\b|\?(?!\.)|\|\|/.test(text);
};

/** Where the cases begin, as written and as compiled. */
const FIRST_CASE = /\.(?:with|when|parse|parseAsync)\s*\(|["`'](?:with|when):/;
/** Not the `?` of `?.` or `??`, nor what a compiler writes for those. */
const BRANCH = /\b(?:if|switch)\b|(?<!\?|null\s*|void 0\s*)\?(?![.?])/;

/** Whether a routes function decides something before its cases. What it decides by may not show in the probe. */
export const branchesFirst = (routes: unknown): boolean =>
  BRANCH.test(codeIn(String(routes).split(FIRST_CASE, 1)[0] as string));

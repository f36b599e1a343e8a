import { type RejectionError, rejectionError } from "../rejection.js";

export const tooDeep = (subject: string, depth: number): RejectionError =>
  rejectionError(400, `${subject} is nested deeper than the limit of ${depth} levels`);

export const NO_JSON = "The body is empty; JSON was expected";

const QUOTE = 34;
const BACKSLASH = 92;
/** Braces, from which brackets differ in one bit. */
const OPEN = 123;
const CLOSE = 125;

const nestsPast = (text: string, limit: number): boolean => {
  let depth = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) quoted = !quoted;
    else if (quoted) at += code === BACKSLASH ? 1 : 0;
    else if ((code | 32) === CLOSE) depth--;
    else if ((code | 32) === OPEN && ++depth > limit) return true;
  }
  return false;
};

/** Parses a JSON body. Depth is bounded because schemas and `JSON.stringify` recurse. */
export const parseJson = (text: string, depth: number): unknown => {
  if (text === "") throw rejectionError(400, NO_JSON);
  if (text.length > depth && nestsPast(text, depth)) throw tooDeep("The body", depth);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw rejectionError(400, `The body is not valid JSON: ${(error as Error).message}`);
  }
};

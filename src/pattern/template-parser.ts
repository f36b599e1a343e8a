import { type Codec, codecs, oneOfCodec } from "./codec.js";
import { type Param, type Part, POSITIONAL, type Rest } from "./part.js";
import { segmentOf } from "./segment.js";

const SHOWN = 60;

// As text, since V8 builds a literal's Unicode sets while it loads the file, which costs every start a millisecond.
const UNPRINTABLE = "[\\p{Cc}\\p{Zl}\\p{Zp}\\p{Bidi_Control}]";
const NAME = "^[\\p{L}_$][\\p{L}\\p{M}\\p{N}_$-]*$";
const NOT_AFTER_NAME = "^[\\p{L}\\p{M}({]";

/** A malformed template. The message ends in the template, with a caret under the place. */
export class TemplateError extends SyntaxError {
  /** The offset of the fault in the template, from 0. */
  declare readonly at: number;
  /** The cause alone, in one line. */
  declare readonly reason: string;

  constructor(text: string, at: number, reason: string) {
    const from = Math.max(0, at - SHOWN);
    const line = text.slice(from, at + SHOWN).replace(new RegExp(UNPRINTABLE, "gu"), "\uFFFD");
    super(`Malformed template at column ${at + 1}: ${reason}\n  ${line}\n  ${" ".repeat(at - from)}^`);
    this.at = at;
    this.reason = reason;
  }
}

const REST = /^(?:\*([^*{}]*)|\{([^{}:]*)\}\*)$/;
// A colon starts a param only where a word could not hold one, so `jobs:cancel` stays a literal.
const TOKEN = /\{[^{}]*\}|(?<![^.-]):\w*|[{}*?#]/g;

const STRAY: Readonly<Record<string, string>> = {
  "{": 'this "{" is not closed in its segment',
  "}": 'this "}" closes nothing',
  "*": 'a rest is a whole segment, written "*", "*name" or "{name}*"',
  "?": 'a template has no "?": read the query with a filter, and write an optional segment as two patterns',
  "#": 'a template has no "#": clients do not send fragments',
};

/**
 * The parts that a template stands for. It is pure, so that tools can call it on text that they read.
 * @throws TemplateError
 */
export const parseTemplate = (text: string): Part[] => {
  const fault = (at: number, reason: string): TemplateError => new TemplateError(text, at, reason);
  const taken = new Map<string, string>();

  const claim = (name: string, at: number): string => {
    if (name !== POSITIONAL && !new RegExp(NAME, "u").test(name)) {
      throw fault(at, 'a name starts with a letter or "_", and goes on with those, digits or "-"');
    }
    const key = name || "args";
    const earlier = taken.get(key);
    if (earlier === undefined || earlier + name === POSITIONAL) taken.set(key, name);
    else if (earlier === name) throw fault(at, "this name is already used in the template");
    else throw fault(at, 'unnamed values arrive under "args", so no param beside them can have that name');
    return name;
  };

  const codecOf = (type: string, at: number): Codec => {
    if (Object.hasOwn(codecs, type)) return codecs[type as keyof typeof codecs];
    const choices = type.split("|");
    if (choices.length > 1 && choices.every((choice) => /^[^\s()[\]\\*?]+$/.test(choice))) {
      return oneOfCodec(choices);
    }
    throw fault(at, `the type must be ${Object.keys(codecs).join(", ")}, or choices such as asc|desc`);
  };

  const paramOf = (token: string, at: number, following: string): Param => {
    if (token[0] === ":") {
      if (token === ":") throw fault(at, 'a name must follow ":"');
      if (new RegExp(NOT_AFTER_NAME, "u").test(following)) {
        throw fault(
          at + token.length,
          "this cannot follow a :name. Write {name}, {name:type} or param.regex",
        );
      }
      return { kind: "param", name: claim(token.slice(1), at + 1), codec: codecs.stem };
    }
    if (token.length === 1) throw fault(at, STRAY[token] as string);
    const colon = token.indexOf(":");
    const name = claim(token.slice(1, colon), at + 1);
    const type = colon < 0 ? "string" : token.slice(colon + 1, -1).replace(/^ +/, "");
    return { kind: "param", name, codec: codecOf(type, at + token.length - 1 - type.length) };
  };

  const partOf = (written: string, at: number): Part => {
    if (written === "") throw fault(at, "a segment cannot be empty");
    if (written === "." || written === "..") throw fault(at, `no request has the segment "${written}"`);
    const rest = REST.exec(written);
    if (rest) {
      const name = claim(rest[1] ?? (rest[2] as string), at + 1);
      return { kind: "rest", name, joined: true, nonEmpty: Boolean(rest[1]) } satisfies Rest;
    }
    const pieces: (string | Param)[] = [];
    let end = 0;
    for (const { 0: token, index } of written.matchAll(TOKEN)) {
      if (index > end) pieces.push(written.slice(end, index));
      end = index + token.length;
      pieces.push(paramOf(token, at + index, written.slice(end, end + 2)));
    }
    if (end < written.length) pieces.push(written.slice(end));
    return pieces.length === 1 ? (pieces[0] as Part) : segmentOf(pieces);
  };

  const parts: Part[] = [];
  for (let at = text[0] === "/" ? 1 : 0; at < text.length; ) {
    const last = parts.at(-1);
    if (typeof last === "object" && last.kind === "rest") throw fault(at, "nothing can follow a rest");
    const slash = text.indexOf("/", at);
    const end = slash < 0 ? text.length : slash;
    parts.push(partOf(text.slice(at, end), at));
    at = end + 1;
  }
  return parts;
};

import type { SegmentPart } from "../../../pattern/part.js";

/** A state of an automaton. Without `takes`, it moves on to `next` without reading a character. */
export interface State {
  readonly takes?: (character: string) => boolean;
  readonly next: State[];
}

/** A piece of an automaton, built in front of what follows it. */
type Piece = (next: State) => State;

const TOKENS =
  /\(\?<[^=!][^>]*>|\(\?<?[:=!]|\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\u....|\\x..|\\.|\{\d+,?\d*\}\??|[*+?]\??|./gsu;
const COUNT = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})/;
export const END: State = { next: [] };
/** A bound on the copies of a repeated piece. */
const COPIES = 256;

const nothing: Piece = (next) => next;
const one =
  (takes: State["takes"]): Piece =>
  (next) => ({ takes, next: [next] });
const inTurn =
  (pieces: Piece[]): Piece =>
  (next) =>
    pieces.reduceRight((later, piece) => piece(later), next);
const anyOf =
  (pieces: Piece[]): Piece =>
  (next) => ({ next: pieces.map((piece) => piece(next)) });
const literal = (text: string): Piece => inTurn([...text].map((wanted) => one((given) => given === wanted)));

const repeated = (piece: Piece, [sign, least, comma, most]: RegExpExecArray): Piece => {
  const needed = Math.min(Number(least ?? sign === "+"), COPIES);
  const allowed = sign === "?" ? 1 : least && !comma ? needed : Number(most || Infinity);
  return (next) => {
    let start: State = { next: [next] };
    if (allowed > COPIES) start.next.push(piece(start));
    else for (let count = needed; count < allowed; count++) start = { next: [next, piece(start)] };
    return inTurn(Array(needed).fill(piece))(start);
  };
};

/** Look-arounds and anchors are passed over, and a back-reference stands for any text. */
const pieceOfShape = ({ source, flags }: RegExp): Piece => {
  const tokens: string[] = source.match(TOKENS) ?? [];
  const atom = (token: string): Piece => {
    if (token.startsWith("(")) {
      const inner = group();
      return /^\(\?<?[=!]/.test(token) ? nothing : inner;
    }
    if (/^(?:[$^]|\\b)$/i.test(token)) return nothing;
    if (/^\\[1-9]/.test(token)) return pieceOfShape(/.*/s);
    try {
      const shape = new RegExp(`^${token}$`, flags.replace(/[gy]/g, ""));
      return one((character) => shape.test(character));
    } catch {
      return nothing;
    }
  };
  const group = (): Piece => {
    const choices: Piece[][] = [[]];
    for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
      if (token === "|") choices.push([]);
      else {
        const piece = atom(token);
        const count = COUNT.exec(tokens[0] ?? "");
        if (count) tokens.shift();
        choices.at(-1)?.push(count ? repeated(piece, count) : piece);
      }
    }
    return anyOf(choices.map(inTurn));
  };
  return group();
};

const pieceOf = (part: SegmentPart): Piece => {
  if (typeof part === "string") return literal(part);
  if (part.kind === "segment") return inTurn(part.pieces.map(pieceOf));
  return part.codec.values ? anyOf(part.codec.values.map(literal)) : pieceOfShape(part.codec.shape ?? /.+/s);
};

/** The start of an automaton that reaches `END` on about the segments that a part takes. */
export const automatonOf = (part: SegmentPart): State => pieceOf(part)(END);

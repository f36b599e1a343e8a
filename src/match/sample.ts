import type { Codec } from "../pattern/codec.js";
import type { SegmentPart } from "../pattern/part.js";

const TOKENS =
  /\(\?<[^=!][^>]*>|\(\?<?[:=!]|\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\u....|\\x..|\\.|\{\d+,?\d*\}\??|[*+?]\??|./gsu;
const CHARACTERS = [..."1aA0x-_.", ...Array.from({ length: 224 }, (_, at) => String.fromCharCode(at + 32))];
const MOST = 8;

/** A few short texts that an expression probably matches. Callers check them: this ignores look-arounds. */
const guessesFor = (shape: RegExp): string[] => {
  const tokens: string[] = shape.source.match(TOKENS) ?? [];
  const character = (token: string): string[] => {
    if (!/^[[\\.]/.test(token)) return /[$^]/.test(token) ? [""] : [token];
    try {
      const one = new RegExp(`^${token}$`, shape.flags.replace(/[gy]/g, ""));
      return [CHARACTERS.find((char) => one.test(char)) ?? ""];
    } catch {
      return [""];
    }
  };
  const group = (): string[] => {
    const finished: string[] = [];
    let texts = [""];
    for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
      if (token === "|") {
        finished.push(...texts);
        texts = [""];
        continue;
      }
      const inner = token.startsWith("(") ? group() : character(token);
      const atoms = /^\(\?<?[=!]/.test(token) ? [""] : inner;
      const count = /^(?:[*+?]|\{(\d+))/.exec(tokens[0] ?? "");
      if (count) tokens.shift();
      const times = Math.min(Number(count?.[1] ?? 1) || 1, 1000);
      texts = texts.flatMap((text) => atoms.map((atom) => text + atom.repeat(times))).slice(0, MOST);
    }
    return [...finished, ...texts];
  };
  return group();
};

const samplesOfCodec = (codec: Codec): readonly string[] =>
  codec.values ?? (codec.shape ? guessesFor(codec.shape) : ["x", "1"]);

/** Segments that a part may take. `fillers` are tried in its params too, to meet another part halfway. */
export const samplesOf = (part: SegmentPart, fillers: readonly string[] = []): readonly string[] => {
  if (typeof part === "string") return [part];
  if (part.kind === "param") return [...samplesOfCodec(part.codec), ...fillers];
  return part.pieces.reduce<string[]>(
    (texts, piece) =>
      texts.flatMap((text) => samplesOf(piece, fillers).map((more) => text + more)).slice(0, MOST ** 2),
    [""],
  );
};

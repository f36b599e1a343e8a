import { type Codec, REFUSED } from "../../../pattern/codec.js";
import { Undecidable } from "./budget.js";
import { concat } from "./concat.js";
import { accepts, DEAD, type Dfa, dfaOfWords, LAST_UNIT } from "./dfa.js";
import { atMost, largestOf } from "./magnitude.js";
import { dfaOfRegex } from "./regex.js";
import { separated } from "./separated.js";

/** A regular set of texts. Equal definitions give the same object. */
export class Language {
  static #made = 0;
  readonly id: number = Language.#made++;
  /** The texts, where they were given as a list. */
  readonly words: ReadonlySet<string> | undefined;
  /** The text, where the list has just one. */
  readonly word: string | undefined;
  readonly #build: () => Dfa;
  #dfa: Dfa | Undecidable | undefined;
  /** Answers `has` without the automaton, which most runs then never build. */
  shortcut: ((text: string) => boolean) | undefined;

  constructor(build: () => Dfa, words?: readonly string[]) {
    this.#build = build;
    this.words = words && new Set(words);
    this.word = this.words?.size === 1 ? words?.[0] : undefined;
  }

  /** Built on first use. @throws Undecidable */
  get dfa(): Dfa {
    try {
      this.#dfa ??= this.#build();
    } catch (error) {
      if (!(error instanceof Undecidable)) throw error;
      this.#dfa = error;
    }
    if (this.#dfa instanceof Undecidable) throw this.#dfa;
    return this.#dfa;
  }

  has(text: string): boolean {
    if (this.word !== undefined) return this.word === text;
    if (this.words) return this.words.has(text);
    return this.shortcut ? this.shortcut(text) : accepts(this.dfa, text);
  }
}

const made = new Map<string, Language>();

const interned = (key: string, build: () => Dfa, words?: readonly string[]): Language => {
  let language = made.get(key);
  if (!language) {
    language = new Language(build, words);
    made.set(key, language);
  }
  return language;
};

const single = new Map<string, Language>();

/** Just this text. */
const newWord = (word: string): Language => {
  const language = new Language(() => dfaOfWords([word]), [word]);
  single.set(word, language);
  return language;
};

export const ofWord = (word: string): Language => single.get(word) ?? newWord(word);

/** Just these texts. */
export const ofWords = (words: readonly string[]): Language =>
  words.length === 1
    ? ofWord(words[0] as string)
    : interned(JSON.stringify(words), () => dfaOfWords(words), words);

/** The texts that `shape` matches whole. */
export const ofRegex = (shape: RegExp): Language => interned(String(shape), () => dfaOfRegex(shape));

/** The same for an expression of our own, which is known not to backtrack badly. */
export const ofOwnRegex = (shape: RegExp): Language => {
  const whole = new RegExp(`^(?:${shape.source})$`, shape.flags);
  return Object.assign(ofRegex(shape), { shortcut: (text: string) => whole.test(text) });
};

const everyUnit = (to: number): Dfa[number]["edges"] => [{ min: 0, max: LAST_UNIT, to }];

export const ANY_TEXT: Language = new Language(() => [{ accepts: true, edges: everyUnit(0) }]);

export const NON_EMPTY: Language = new Language(() => [
  { accepts: false, edges: everyUnit(1) },
  { accepts: true, edges: everyUnit(1) },
]);
NON_EMPTY.shortcut = (text) => text !== "";

/** Gives an automaton a new first state, which accepts the empty text or not. */
const withEmpty = (dfa: Dfa, accepted: boolean): Dfa => {
  const moved = dfa.map(({ accepts, edges }) => ({
    accepts,
    edges: edges.map((edge) => ({ ...edge, to: edge.to === DEAD ? DEAD : edge.to + 1 })),
  }));
  return [{ accepts: accepted, edges: moved[0]?.edges ?? [] }, ...moved];
};

export const orEmpty = (language: Language): Language =>
  language.words
    ? ofWords(["", ...language.words])
    : interned(`?${language.id}`, () => withEmpty(language.dfa, true));

export const withoutEmpty = (language: Language): Language =>
  language.words
    ? ofWords([...language.words].filter((word) => word !== ""))
    : interned(`+${language.id}`, () => withEmpty(language.dfa, false));

/** The whole numbers up to `largest`. */
export const upTo = (largest: bigint): Language =>
  interned(`<${largest}`, () => atMost(ofRegex(/[0-9]+/).dfa, largest));

/** What a codec accepts; for a custom one, all that it may. */
export const ofCodec = (codec: Codec): Language => {
  if (codec.values) return withoutEmpty(ofWords(codec.values));
  return codec.shape ? ofShapedCodec(codec, ofRegex(codec.shape)) : NON_EMPTY;
};

const ofShapedCodec = (codec: Codec, shape: Language): Language => {
  if (codec.type === "regex") return withoutEmpty(shape);
  const language = interned(`#${codec.type}`, () =>
    codec.bounded ? atMost(shape.dfa, largestOf(codec)) : shape.dfa,
  );
  language.shortcut ??= (text) => codec.parse(text) !== REFUSED;
  return language;
};

/** A non-empty text made of one of each, in order. */
export const inSequence = (pieces: readonly Language[]): Language =>
  withoutEmpty(
    pieces.reduce(
      (head, tail) => interned(`&${head.id},${tail.id}`, () => concat(head.dfa, tail.dfa)),
      ofWords([""]),
    ),
  );

/** The texts that `separator` splits into pieces that are each empty or in `item`. */
export const separatedBy = (item: Language, separator: string): Language =>
  interned(`,${item.id} ${separator}`, () => separated(item.dfa, separator));

import { ANY_TEXT, type Language } from "../automata/language.js";
import { type Field, METHOD } from "./field.js";
import { type Formula, holds } from "./formula.js";
import { PathLanguage } from "./path-language.js";

/** Texts that nearly every param takes one of, and that hardly any literal is. */
const GUESSES = ["x0x", "7007", "true", "2000-01-01", "00000000-0000-0000-0000-000000000000"];

const isPlain = (text: string): boolean => /^\w[\w.~-]*$/.test(text);

const guesses = new WeakMap<Language, string>();

const sampleOf = (language: Language): string | undefined => {
  if (language instanceof PathLanguage) return language.hints.sample;
  return (language.words ? [...language.words] : GUESSES).find((text) => isPlain(text) && language.has(text));
};

const guessFor = (language: Language): string => {
  let guess = guesses.get(language);
  if (guess === undefined) {
    guess = sampleOf(language) ?? "7007";
    guesses.set(language, guess);
  }
  return guess;
};

/** Fills in what the formula plainly asks for. It need not be right: the result is checked. */
const fill = (formula: Formula, request: Map<Field, string[]>): void => {
  if (typeof formula === "boolean" || formula.kind === "not") return;
  if (formula.kind !== "test") {
    const count = formula.kind === "and" ? formula.items.length : 1;
    for (let at = 0; at < count; at++) fill(formula.items[at] as Formula, request);
    return;
  }
  const texts =
    request.get(formula.field) ?? new Array<string>(formula.heads.length).fill(guessFor(ANY_TEXT));
  request.set(formula.field, texts);
  for (let at = 0; at < formula.heads.length; at++) {
    const head = formula.heads[at] as Language;
    if (head !== ANY_TEXT || at >= texts.length) texts[at] = guessFor(head);
  }
};

/**
 * Whether one guess gives a wanted request that none of `taken` holds. That settles nearly every case of a real
 * table, at a small part of the cost of a search.
 */
export const hasPlainRequest = (wanted: Formula, taken: readonly Formula[]): boolean => {
  const request = new Map<Field, string[]>().set(METHOD, ["GET"]);
  fill(wanted, request);
  for (let at = 0; at < taken.length; at++) if (holds(taken[at] as Formula, request)) return false;
  return holds(wanted, request);
};

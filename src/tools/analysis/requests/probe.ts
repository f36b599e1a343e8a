import { ANY_TEXT, type Language } from "../automata/language.js";
import { type Field, METHOD } from "./field.js";
import { type Formula, holds } from "./formula.js";
import { PathLanguage } from "./path-language.js";

/** Texts that nearly every param takes one of, and that hardly any literal is. */
const GUESSES = ["x0x", "7007", "true", "2000-01-01", "00000000-0000-0000-0000-000000000000"];

const isPlain = (text: string): boolean => /^\w[\w.~-]*$/.test(text);

const guesses = new WeakMap<Language, string | undefined>();

const guessFor = (language: Language): string | undefined => {
  if (language instanceof PathLanguage) return language.hints.sample;
  if (!guesses.has(language)) {
    const texts = language.words ? [...language.words] : GUESSES;
    guesses.set(
      language,
      texts.find((text) => isPlain(text) && language.has(text)),
    );
  }
  return guesses.get(language);
};

/** Fills in what the formula plainly asks for. It need not be right: the result is checked. */
const fill = (formula: Formula, request: Map<Field, string[]>): void => {
  if (typeof formula === "boolean" || formula.kind === "not") return;
  if (formula.kind !== "test") {
    for (const item of formula.kind === "and" ? formula.items : formula.items.slice(0, 1))
      fill(item, request);
    return;
  }
  const texts = request.get(formula.field) ?? [];
  request.set(formula.field, texts);
  formula.heads.forEach((head, at) => {
    if (head !== ANY_TEXT || at >= texts.length) texts[at] = guessFor(head) ?? "7007";
  });
};

/**
 * Whether one guess gives a wanted request that no rival takes. That settles nearly every case of a real
 * table, at a small part of the cost of a search.
 */
export const hasPlainRequest = (wanted: Formula, rivals: readonly Formula[]): boolean => {
  const request = new Map<Field, string[]>().set(METHOD, ["GET"]);
  fill(wanted, request);

  return holds(wanted, request) && !rivals.some((rival) => holds(rival, request));
};

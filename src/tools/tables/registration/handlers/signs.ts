// What the text of a program shows of ways to pass a request on that cannot be followed value by value.
import type { Machine } from "../interpreter/machine.js";
import type { Context } from "./resolve.js";

/** A larger file is a bundle, in which some package does everything. */
const LARGEST_SEARCHED = 200_000;

/** Whether the file of the function that is being read has such a piece. */
export const isInFile = (piece: RegExp, { closure }: Context): boolean => {
  const { text } = closure.scope.module;
  return text.length <= LARGEST_SEARCHED && piece.test(text);
};

export const mayRejectWithNothing = (context: Context): boolean => isInFile(/\breject\(\s*\)/, context);

const KEEPS_NEXT = /\b(?:res|req|response|request)\.(\w+)\s*=(?!=)(?=[^;{]{0,80}(?:\{[^}]{0,400})?\bnext\b)/g;

const kept = new WeakMap<Machine, ReadonlySet<string | undefined>>();

/** Whether the program gives a request or response a member of this name that may call `next`. */
export const mayKeepNext = (name: string, { machine }: Context): boolean => {
  if (!kept.has(machine)) {
    const modules = new Set([...machine.closures.values()].map(({ scope }) => scope.module));
    kept.set(
      machine,
      new Set([...modules].flatMap(({ text }) => [...text.matchAll(KEEPS_NEXT)].map(([, key]) => key))),
    );
  }
  return kept.get(machine)?.has(name) === true;
};

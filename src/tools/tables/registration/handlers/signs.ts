// What the text of a program shows of ways to pass a request on that cannot be followed value by value.
import type { Context } from "./resolve.js";

/** A larger file is a bundle, in which some package does everything. */
const LARGEST_SEARCHED = 200_000;

/** Whether the file of the function that is being read has such a piece. */
export const isInFile = (piece: RegExp, { closure }: Context): boolean => {
  const { text } = closure.scope.module;
  return text.length <= LARGEST_SEARCHED && piece.test(text);
};

export const mayRejectWithNothing = (context: Context): boolean => isInFile(/\breject\(\s*\)/, context);

import type { Node } from "oxc-parser";
import type { Module } from "../../source/module.js";
import { type MethodCall, methodCall } from "../../source/syntax.js";
import type { Place } from "../../tables/place.js";

/** Puts `moved` just before `above`, in the same chain. */
export interface Move {
  readonly moved: Place;
  readonly above: Place;
}

/** A replacement of the text from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const TRAILING = /(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*[ \t]*(?:\/\/.*|$)/my;
const BETWEEN_LINKS = /^(?:\s|\/\/.*|\/\*(?:(?!\*\/)[\s\S])*\*\/)*\.$/;

/** Where a link ends, with the comments that finish its line. */
const endOf = (text: string, node: Node): number => {
  TRAILING.lastIndex = node.end;
  return node.end + (TRAILING.exec(text)?.[0].trimEnd().length ?? 0);
};

/** The moves within one module as edits, one for each run of links; `undefined` where brackets are in the way. */
export const editsFor = ({ text }: Module, moves: readonly Move[]): Edit[] | undefined => {
  const touched = new Map<Node, MethodCall>();
  for (const { moved, above } of moves) {
    for (let link = methodCall(moved.link as Node); link; link = methodCall(link.receiver)) {
      touched.set(link.call, link);
      if (link.call === above.link) break;
    }
  }
  const inner = new Set([...touched.values()].map(({ receiver }) => receiver));
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const edits: Edit[] = [];
  for (const last of [...touched.values()].filter(({ call }) => !inner.has(call))) {
    const run: MethodCall[] = [];
    for (let link: MethodCall | undefined = last; link; link = touched.get(link.receiver)) run.push(link);
    run.reverse();
    if (
      !run.every(({ receiver, property }) =>
        BETWEEN_LINKS.test(text.slice(receiver.end, property.start).trimEnd()),
      )
    ) {
      return undefined;
    }
    const [start, end] = [endOf(text, (run[0] as MethodCall).receiver), endOf(text, last.call)];
    let commented = start > (run[0] as MethodCall).receiver.end;
    for (const { moved, above } of moves) {
      const from = run.findIndex(({ call }) => call === moved.link);
      if (from >= 0)
        run.splice(
          run.findIndex(({ call }) => call === above.link),
          0,
          ...run.splice(from, 1),
        );
    }
    // A comment to the end of a line must not swallow what now follows it.
    const breakBefore = (next: string): string =>
      commented && !/^[ \t]*(?:[\r\n]|$)/.test(next) ? newline : "";
    const pieces = run.map(({ receiver, call }) => {
      const piece = text.slice(endOf(text, receiver), endOf(text, call));
      const whole = breakBefore(piece) + piece;
      commented = endOf(text, call) > call.end;
      return whole;
    });
    edits.push({ start, end, text: pieces.join("") + breakBefore(text.slice(end)) });
  }
  return edits;
};

import { type Place, RouteFileError } from "./fault.js";

/** A line without its indentation and comment. The place is that of its first character. */
export interface Line extends Place {
  readonly indent: string;
  readonly text: string;
}

export const LINE_END: RegExp = /\r\n?|\n/;

// Every route below a line repeats its text, so without a bound the output could grow as the square.
const LONGEST = 500;
const COMMENT = /(?<!\S)(?:#|\/\/)/;
const USE = /^(?:pub(?:\([^)]*\))?\s+)?use\s/;
const INVISIBLE = /[^\P{Cc}\t]|[\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200B\uFEFF]/u;

const linesIn = (source: string): Line[] =>
  source.split(LINE_END).flatMap((written, index) => {
    const comment = written.search(COMMENT);
    const kept = comment < 0 ? written : written.slice(0, comment);
    const text = kept.trim();
    const indent = kept.slice(0, kept.length - kept.trimStart().length);
    return text === "" ? [] : { line: index + 1, column: indent.length + 1, indent, text };
  });

const check = (line: Line): void => {
  if (line.text.length > LONGEST)
    throw new RouteFileError(line, `This line has more than ${LONGEST} characters`);
  const at = line.text.search(INVISIBLE);
  if (at < 0) return;
  const code = line.text.charCodeAt(at).toString(16).toUpperCase().padStart(4, "0");
  throw new RouteFileError({ ...line, column: line.column + at }, `Remove the invisible character U+${code}`);
};

/** The lines of the tree, from its `/` on. Rust's `use` declarations before it are skipped. */
export const treeLines = (source: string): Line[] => {
  const lines = linesIn(source);
  let open: Line | undefined;
  for (const [index, line] of lines.entries()) {
    if (line.text === "/" && !open) {
      const tree = lines.slice(index);
      tree.forEach(check);
      return tree;
    }
    if (!open && !USE.test(line.text)) {
      throw new RouteFileError(line, 'Expected "/" on a line of its own. Only use lines may stand before it');
    }
    // A list in braces may run over several lines.
    open =
      line.text.endsWith(";") || line.text.endsWith("}")
        ? undefined
        : (open ?? (line.text.includes("{") ? line : undefined));
  }
  if (open) throw new RouteFileError(open, 'This use declaration does not end: expected "};"');
  throw new RouteFileError(
    lines.at(-1) ?? { line: 1, column: 1 },
    'There are no routes. They start with a line "/"',
  );
};

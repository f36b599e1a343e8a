import { type Failure, showLocation } from "../lint/diagnostic.js";
import { printable } from "../printable.js";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof CODES;

const hasColour = (): boolean => {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !/^(?:0|false)$/.test(FORCE_COLOR) : process.stdout.isTTY === true && TERM !== "dumb";
};

export const paint = (style: Style, text: string): string =>
  hasColour() ? `\u001b[${CODES[style]}m${text}\u001b[0m` : text;

export const print = (lines: readonly string[]): void => {
  if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
};

/** JSON leaves some control characters as they are, and a terminal would obey them. */
export const jsonLines = (value: unknown): string[] =>
  JSON.stringify(value, null, 2).split("\n").map(printable);

/** Says something beside the report, which may be going to a file. */
export const remark = (text: string): void => {
  process.stderr.write(`route-lint: ${printable(text)}\n`);
};

export const remarkFailures = (failures: readonly Failure[]): void => {
  for (const failure of failures) remark(`${showLocation(failure)}: ${failure.message}`);
};

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const noRoutesIn = (files: number): string =>
  `No route expression found in ${counted(files, "file")}, so nothing was checked. Routes are match(req), router() or named() with patterns imported from "routecase", or those of an Express or Hono app`;

/** Rows as lines, with every column but the last padded to one width. */
export const aligned = (rows: readonly (readonly string[])[]): string[] => {
  const safe = rows.map((row) => row.map(printable));
  const widths = (safe[0] ?? []).map((_, at) =>
    safe.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
  );
  return safe.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
};

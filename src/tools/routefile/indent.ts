import { RouteFileError } from "./fault.js";
import type { Line } from "./lines.js";

const TABS = [2, 4, 8];

const widthOf = (indent: string, tab: number): number => {
  let width = 0;
  for (const character of indent) width += character === "\t" ? tab - (width % tab) : 1;
  return width;
};

const depthsAt = (lines: readonly Line[], tab: number): number[] => {
  const open: number[] = [];
  return lines.map((line, index) => {
    const width = widthOf(line.indent, tab);
    if (index > 0 && width <= (open[0] as number)) {
      throw new RouteFileError(line, 'This line must be indented under the one "/"');
    }
    if (width > (open.at(-1) ?? -1)) open.push(width);
    while (width < (open.at(-1) as number)) open.pop();
    if (width !== open.at(-1))
      throw new RouteFileError(line, "This indentation lines up with no line above it");
    return open.length - 1;
  });
};

/** The depths, if with tabs of this width every level is indented by the same step. */
const evenDepthsAt = (lines: readonly Line[], tab: number): number[] | undefined => {
  const widths = lines.map(({ indent }) => widthOf(indent, tab));
  const [root = 0, first = 0] = widths;
  const depths = widths.map((width) => (width - root) / (first - root));
  const fits = (depth: number, at: number): boolean =>
    at === 0 || (Number.isInteger(depth) && depth > 0 && depth <= (depths[at - 1] as number) + 1);
  return first > root && depths.every(fits) ? depths : undefined;
};

/** How deep each line stands under the first. */
export const depthsOf = (lines: readonly Line[]): number[] => {
  const tabbed = lines.find(({ indent }) => indent.includes("\t"));
  const spaced = lines.find(({ indent }) => /[^\t]/.test(indent));
  if (!tabbed || !spaced) return depthsAt(lines, 1);
  // Some editors turn each full run of spaces into a tab, which is then wider than any run that is left.
  const left = lines.reduce((most, { indent }) => Math.max(most, indent.replaceAll("\t", "").length), 0);
  for (const tabs of [TABS.filter((tab) => tab > left), TABS]) {
    const readings = tabs.map((tab) => evenDepthsAt(lines, tab)).filter((depths) => depths !== undefined);
    if (new Set(readings.map(String)).size === 1) return readings[0] as number[];
  }
  throw new RouteFileError(
    tabbed.line > spaced.line ? tabbed : spaced,
    "Tabs and spaces are mixed so that the nesting is unclear. Indent with one of them",
  );
};

import type { Failure, Report } from "../../lint/diagnostic.js";
import { printable } from "../../printable.js";

const LEVELS = { error: "error", warning: "warning", note: "notice" } as const;

const data = (text: string): string => printable(text).replaceAll("%", "%25");
const property = (text: string): string => data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

const command = (level: string, title: string, { file, line, column, message }: Failure): string => {
  const position = line === undefined ? "" : `,line=${line},col=${column}`;
  return `::${level} file=${property(file)}${position},title=${property(title)}::${data(message)}`;
};

/** The report as workflow commands, which GitHub Actions shows on the lines of a pull request. */
export const github = ({ diagnostics, failures }: Report): string[] => [
  ...failures.map((failure) => command("error", "route-lint", failure)),
  ...diagnostics.map((diagnostic) => command(LEVELS[diagnostic.severity], diagnostic.rule, diagnostic)),
];

import { parseArgs } from "node:util";
import { type FrameworkName, isFrameworkList } from "../lint/framework-routes.js";

/** A mistake on the command line. */
export class UsageError extends Error {}

export const HELP = `route-lint proves which cases of your routes can never run. It reads source, and never runs it.

Usage
  route-lint [paths...]                        Check these files and folders (default: .)
  route-lint routes [paths...]                 Print the whole application's table
  route-lint explain METHOD URL [paths...]     Show which case takes a request, and why not the earlier ones
  route-lint gen FILE.routes -o FILE.ts        Write a table of named routes (see route-lint gen --help)

Options
  --format NAME     pretty (default), json, sarif or github; routes and explain have the first two
  --strict          Make unanalyzed-case an error, and fail if there is no route expression
  --frameworks LIST Also read the routes of express, hono or both; or none. The default is both where
                    the project has no routecase routes
  --overlaps        Also report cases that share requests where neither contains the other
  --fix             Move a hidden case above the one that hides it, where that leaves no other case dead
  --watch           Check again whenever a file changes
  -H, --header 'Name: value'    A header of the request to explain; may be repeated
  -h, --help        Print this
  -v, --version     Print the version

Silence a report with: // route-lint-disable-next-line RULE
Exit status: 0 no errors, 1 errors, 2 it could not do its job. NO_COLOR turns colour off.
`;

const FLAGS = {
  format: { type: "string" },
  frameworks: { type: "string" },
  strict: { type: "boolean" },
  overlaps: { type: "boolean" },
  fix: { type: "boolean" },
  watch: { type: "boolean" },
  header: { type: "string", short: "H", multiple: true },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const COMMANDS = {
  check: { flags: ["strict", "overlaps", "fix", "watch"], formats: ["pretty", "json", "sarif", "github"] },
  routes: { flags: [], formats: ["pretty", "json"] },
  explain: { flags: ["header"], formats: ["pretty", "json"] },
} as const;

export type Format = (typeof COMMANDS.check.formats)[number];

export interface Options {
  readonly command: keyof typeof COMMANDS;
  /** What follows the command: paths, after the method and URL of `explain`. */
  readonly operands: readonly string[];
  readonly format: Format;
  readonly strict?: boolean;
  readonly overlaps?: boolean;
  readonly fix?: boolean;
  readonly watch?: boolean;
  readonly header?: readonly string[];
  readonly frameworks?: readonly FrameworkName[] | undefined;
  readonly help?: boolean;
  readonly version?: boolean;
}

const frameworksIn = (list: string | boolean | undefined): FrameworkName[] | undefined => {
  if (list === undefined) return undefined;
  const names =
    list === "none"
      ? []
      : [
          ...new Set(
            String(list)
              .split(",")
              .map((name) => name.trim()),
          ),
        ];
  if (isFrameworkList(names)) return names;
  throw new UsageError(`--frameworks takes express, hono, express,hono or none, not ${JSON.stringify(list)}`);
};

/** @throws UsageError */
export const readOptions = (args: string[]): Options => {
  // Checked here rather than by `strict`, whose messages speak of Node's API.
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const [first] = positionals;
  const escaped = tokens.find(({ kind }) => kind !== "option")?.kind === "option-terminator";
  const command = !escaped && (first === "routes" || first === "explain") ? first : "check";
  const { flags, formats } = COMMANDS[command];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`There is no option ${rawName}`);
    if (![...flags, "format", "frameworks", "help", "version"].includes(name)) {
      throw new UsageError(
        command === "check" ? `${rawName} is an option of explain` : `${command} has no option ${rawName}`,
      );
    }
    const needsValue = FLAGS[name as keyof typeof FLAGS].type === "string";
    if (needsValue !== (value !== undefined))
      throw new UsageError(`${rawName} ${needsValue ? "needs a" : "takes no"} value`);
  }
  const format = formats.find((name) => name === (values.format ?? "pretty"));
  if (!format)
    throw new UsageError(`--format takes ${formats.join(", ")}, not ${JSON.stringify(values.format)}`);
  const operands = positionals.slice(command === "check" ? 0 : 1);
  return { ...(values as object), command, operands, format, frameworks: frameworksIn(values.frameworks) };
};

export const pathsOr = (paths: readonly string[]): readonly string[] => (paths.length > 0 ? paths : ["."]);

import { printable } from "../printable.js";
import { version } from "../version.js";
import { HELP, readOptions, UsageError } from "./options.js";

// Each command is loaded only when it is asked for: start-up is most of a small run.
const dispatch = async (args: string[]): Promise<number> => {
  if (args[0] === "gen") return (await import("./gen.js")).gen(args.slice(1));
  const options = readOptions(args);
  if (options.help || options.version) {
    process.stdout.write(options.help ? HELP : `${version()}\n`);
    return 0;
  }
  if (options.command === "routes") return (await import("./routes.js")).routes(options);
  if (options.command === "explain") return (await import("./explain.js")).explain(options);
  if (options.watch) return (await import("./watch.js")).watch(options);
  return (await (await import("./check.js")).checkOnce(options)).status;
};

/** Runs `route-lint` with these arguments, and gives its exit status. */
export const run = async (args: string[]): Promise<number> => {
  try {
    return await dispatch(args);
  } catch (error) {
    // Left uncaught it would be status 1, which means that the routes have errors.
    const lines =
      error instanceof UsageError
        ? [`${error.message}. See route-lint --help`]
        : `internal error. ${(error as Error)?.stack ?? error}`.split("\n");
    process.stderr.write(`route-lint: ${lines.map(printable).join("\n")}\n`);
    return 2;
  }
};

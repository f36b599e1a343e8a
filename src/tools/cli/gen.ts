import { readFile, realpath, stat } from "node:fs/promises";
import { parseArgs } from "node:util";
import { printable } from "../printable.js";
import { replaceFile } from "../replace-file.js";
import { RouteFileError } from "../routefile/fault.js";
import { generate } from "../routefile/generate.js";
import { LINE_END } from "../routefile/lines.js";
import { decode } from "../source/decode.js";

const USAGE = `Usage: route-lint gen FILE [-o OUTPUT] [--check]

Writes the routes of a route file as a named table in TypeScript.

  -o, --output OUTPUT  the module to write; without it, standard output
      --check          write nothing, and fail if OUTPUT is not up to date

Exit 0: done. 1: the route file has an error, or OUTPUT is not up to date. 2: it could not do its job.
`;

const OPTIONS = {
  output: { type: "string", short: "o" },
  check: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

const complain = (code: number, message: string): number => {
  process.stderr.write(`${printable(message)}\n`);
  return code;
};

const sourceOf = (bytes: Uint8Array): string => {
  const { text, encoding, invalidAt } = decode(bytes);
  if (invalidAt === undefined) return text;
  const lines = text.slice(0, invalidAt).split(LINE_END);
  const place = { line: lines.length, column: (lines.at(-1) as string).length + 1 };
  throw new RouteFileError(
    place,
    `This is not valid ${encoding.charset.toUpperCase()}. Save the file as UTF-8`,
  );
};

/** Line ends do not count, since Git may change them on checkout. */
const holds = async (file: string, module: string): Promise<boolean> => {
  const found = await stat(file).catch(() => undefined);
  return (
    found?.isFile() === true &&
    decode(await readFile(file))
      .text.split(LINE_END)
      .join("\n") === module
  );
};

const run = async (input: string, output: string | undefined, check: boolean): Promise<number> => {
  const bytes = await readFile(input).catch((error: Error) => {
    throw new Error(`cannot read ${input}: ${error.message}`);
  });
  if (output && (await realpath(output).catch(() => output)) === (await realpath(input))) {
    throw new Error("the output would replace the route file");
  }
  const module = generate(sourceOf(bytes));
  if (output === undefined) process.stdout.write(module);
  // An output that is up to date is left alone, so that it wakes no watcher.
  else if (!(await holds(output, module))) {
    if (check) return complain(1, `${output} is not up to date. Run: route-lint gen ${input} -o ${output}`);
    try {
      replaceFile(output, module);
    } catch (error) {
      throw new Error(`cannot write ${output}: ${(error as Error).message}`);
    }
  }
  return 0;
};

/** `route-lint gen`, given the arguments after `gen`. It resolves to the exit code. */
export const gen = async (args: string[]): Promise<number> => {
  let input: string | undefined;
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (values.help) {
      process.stdout.write(USAGE);
      return 0;
    }
    [input] = positionals;
    if (!input || positionals.length > 1)
      throw new Error("expected one route file, as in: gen app.routes -o routes.ts");
    if (values.output === "") throw new Error("-o needs the name of a file");
    if (values.check && !values.output) throw new Error("--check needs the file to compare with: -o OUTPUT");
    return await run(input, values.output, values.check === true);
  } catch (thrown) {
    if (!(thrown instanceof RouteFileError))
      return complain(2, `route-lint gen: ${(thrown as Error).message}`);
    return complain(1, `${input}:${thrown.place.line}:${thrown.place.column}: ${thrown.message}`);
  }
};

import { type ParseResult, type ParserOptions, parseSync, rawTransferSupported } from "oxc-parser";

export interface SyntaxProblem {
  readonly message: string;
  readonly offset: number;
}

export interface Parsed {
  /** That of an empty program, if there is a problem. */
  readonly result: ParseResult;
  readonly problem: SyntaxProblem | undefined;
}

/** The parser recurses along a chain in native code, where running out of stack ends the process. */
const MOST_CASES = 15_000;

const LINKS = /\.(?:with|when|exhaustive|otherwise)\s*\(/g;

const excess = (text: string): SyntaxProblem | undefined => {
  let count = 0;
  if ((text.match(LINKS)?.length ?? 0) <= MOST_CASES) return undefined;
  for (const { index } of text.matchAll(LINKS)) {
    count = text[index + 1] === "w" ? count + 1 : 0;
    if (count > MOST_CASES) {
      const message = `The parser cannot read over ${MOST_CASES} cases in one chain. Split it with merge() or mount()`;
      return { message, offset: index + 1 };
    }
  }
  return undefined;
};

type Parser = (file: string, text: string, options: ParserOptions) => ParseResult;

/** From this length a tree is quicker to build from the parser's memory than from JSON. That costs a full collection. */
const LONG = 50_000;

/** V8 speeds a function up only as calls of it return, and along a chain none does until the last. These few do. */
const SHORT_CALLS = "a.b(c);".repeat(40);

const parseDirectly: Parser = (file, text, options) => {
  try {
    const direct = { ...options, rawTransfer: rawTransferSupported() };
    parseSync(file, SHORT_CALLS, direct);
    return parseSync(file, text, direct);
  } catch {
    // That way recurses along a chain, and reserves more addresses than a process may be allowed.
    return parseSync(file, text, options);
  }
};

const attempt = (parser: Parser, file: string, text: string): ParseResult => {
  // JSX is common in plain .js files, and no valid JavaScript reads differently with it.
  const options = { preserveParens: false, ...(/\.[cm]?js$/.test(file) && { lang: "jsx" as const }) };
  const parsed = parser(file, text, options);
  if (parsed.errors.length === 0 || !file.endsWith(".js")) return parsed;
  // CommonJS allows a `return` at the top.
  const script = parser(file, text, { ...options, sourceType: "commonjs" });
  return script.errors.length === 0 ? script : parsed;
};

/** Unless the tree is `wanted`, it is built only when it is read. */
export const parse = (file: string, text: string, wanted: boolean): Parsed => {
  const tooLong = excess(text);
  const result = attempt(
    wanted && text.length >= LONG ? parseDirectly : parseSync,
    file,
    tooLong ? "" : text,
  );
  const error = result.errors.find(({ severity }) => (severity as string) === "Error");
  if (!error) return { result, problem: tooLong };
  const problem = { message: error.message, offset: error.labels[0]?.start ?? 0 };
  return { result: attempt(parseSync, file, ""), problem };
};

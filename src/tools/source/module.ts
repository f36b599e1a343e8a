import { type Comment, type ParseResult, type Program, parseSync } from "oxc-parser";
import { Lines } from "./lines.js";
import { analyzeScopes, type Scopes } from "./scope.js";

/** The file names that hold JavaScript or TypeScript. Declaration files hold no code. */
export const isSourceFile = (file: string): boolean =>
  /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

export interface SyntaxProblem {
  readonly message: string;
  readonly offset: number;
}

/** The parser recurses along a chain in native code, where running out of stack ends the process. */
const MOST_CASES = 15_000;

const excess = (text: string): SyntaxProblem | undefined => {
  let count = 0;
  for (const { index } of text.matchAll(/\.(?:with|when|exhaustive|otherwise)\s*\(/g)) {
    count = text[index + 1] === "w" ? count + 1 : 0;
    if (count > MOST_CASES) {
      const message = `The parser cannot read over ${MOST_CASES} cases in one chain. Split it with merge() or mount()`;
      return { message, offset: index + 1 };
    }
  }
  return undefined;
};

const parse = (file: string, text: string): ParseResult => {
  // JSX is common in plain .js files, and no valid JavaScript reads differently with it.
  const options = { preserveParens: false, ...(/\.[cm]?js$/.test(file) && { lang: "jsx" as const }) };
  const parsed = parseSync(file, text, options);
  if (parsed.errors.length === 0 || !file.endsWith(".js")) return parsed;
  // CommonJS allows a `return` at the top.
  const script = parseSync(file, text, { ...options, sourceType: "commonjs" });
  return script.errors.length === 0 ? script : parsed;
};

/** One parsed file. Its tree, scopes and lines are built on first use. */
export class Module {
  readonly file: string;
  readonly text: string;
  /** Why the file does not parse. It then reads as an empty program. */
  readonly problem: SyntaxProblem | undefined;
  readonly #parsed: ParseResult;
  readonly #intact: boolean;
  #scopes: Scopes | undefined;
  #lines: Lines | undefined;

  /** `intact` is false where the text was decoded from bytes that are not all valid. */
  constructor(file: string, text: string, intact = true) {
    this.#intact = intact;
    this.file = file;
    this.text = text;
    const tooLong = excess(text);
    const parsed = parse(file, tooLong ? "" : text);
    const error = parsed.errors.find(({ severity }) => (severity as string) === "Error");
    this.problem = error ? { message: error.message, offset: error.labels[0]?.start ?? 0 } : tooLong;
    this.#parsed = error ? parse(file, "") : parsed;
  }

  get program(): Program {
    return this.#parsed.program;
  }

  get comments(): readonly Comment[] {
    return this.#parsed.comments;
  }

  /** The first place, outside comments, whose bytes are not valid in the file's encoding. */
  get garbled(): SyntaxProblem | undefined {
    for (const { index } of this.#intact ? [] : this.text.matchAll(/\uFFFD/g)) {
      if (this.comments.some(({ start, end }) => start <= index && index < end)) continue;
      return {
        message: "This character is not valid UTF-8 or UTF-16. Save the file as UTF-8",
        offset: index,
      };
    }
    return undefined;
  }

  get scopes(): Scopes {
    this.#scopes ??= analyzeScopes(this.program);
    return this.#scopes;
  }

  get lines(): Lines {
    this.#lines ??= new Lines(this.text);
    return this.#lines;
  }
}

import type { Comment, ParseResult, Program } from "oxc-parser";
import { Lines } from "./lines.js";
import { type Parsed, parse, type SyntaxProblem } from "./parse.js";
import { analyzeScopes, type Scopes } from "./scope.js";

/** The file names that hold JavaScript or TypeScript. Declaration files hold no code. */
export const isSourceFile = (file: string): boolean =>
  /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

/** One file. It is parsed on first use, and its scopes and lines are found then. */
export class Module {
  readonly file: string;
  readonly text: string;
  readonly #intact: boolean;
  #parsed: Parsed | undefined;
  #checked: Pick<Parsed, "problem"> | undefined;
  #scopes: Scopes | undefined;
  #lines: Lines | undefined;

  /** `intact` is false where the text was decoded from bytes that are not all valid. */
  constructor(file: string, text: string, intact = true) {
    this.#intact = intact;
    this.file = file;
    this.text = text;
  }

  /** Why the file does not parse. It then reads as an empty program. */
  get problem(): SyntaxProblem | undefined {
    // Of most files in a project nothing more is asked.
    this.#checked ??= this.#parsed ?? { problem: parse(this.file, this.text, false).problem };
    return this.#checked.problem;
  }

  get #result(): ParseResult {
    this.#parsed ??= parse(this.file, this.text, true);
    return this.#parsed.result;
  }

  get program(): Program {
    return this.#result.program;
  }

  get comments(): readonly Comment[] {
    return this.#result.comments;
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

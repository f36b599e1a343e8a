import type { Functions } from "../../evaluation/evaluation.js";
import type { Value } from "../../evaluation/value.js";
import { excerpt } from "../place.js";

/** What reading the patterns of one case turns up, besides the patterns. */
export class Notes {
  flaw: string | undefined;
  unread: string | undefined;
  readonly functions: Functions;

  constructor(functions: Functions) {
    this.functions = functions;
  }

  flawed(message: string): void {
    this.flaw ??= message;
  }

  unreadable(value: Value | undefined): void {
    const what =
      value && "node" in value && "module" in value ? `\`${excerpt(value)}\`` : "A part of this pattern";
    this.unread ??= `${what} cannot be read from source`;
  }
}

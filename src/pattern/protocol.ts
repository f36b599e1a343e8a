import type { MatchResult } from "ts-pattern/types";

/** The key of ts-pattern's matcher protocol. It is a registered symbol, so it needs no import. */
export const MATCHER: unique symbol = Symbol.for("@ts-pattern/matcher");

export interface Protocol {
  match(value: unknown): MatchResult;
  getSelectionKeys?(): string[];
  matcherType?: string;
}

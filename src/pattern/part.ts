import type { Codec } from "./codec.js";
import type { Phantom } from "./phantom.js";

/** The name of a value that has none. Such values arrive in order under `args`. */
export const POSITIONAL = "";

/**
 * A part of a path that takes one typed value.
 * @example const carId: Param<"carId", number> = param.int("carId");
 */
export interface Param<Name extends string = string, T = unknown> {
  readonly kind: "param";
  readonly name: Name;
  readonly codec: Codec<T>;
}

/**
 * Literals and params inside one segment.
 * @example const page: Segment<Param<"name", string>> = segment(param.stem("name"), ".md");
 */
export interface Segment<Params extends Param = Param, Written = unknown> {
  readonly kind: "segment";
  readonly pieces: readonly (string | Params)[];
  /** For types only: the arguments of `segment`. */
  readonly "~written"?: Phantom<Written>;
  /**
   * Adds its values in `text`, and tells whether it matches. Carried here, so that only its users bundle it.
   * @internal
   */
  take(text: string, values: Record<string, unknown>): boolean;
}

/**
 * The remaining segments: as a list, or `joined` by `/`. Without a name they are not captured.
 * @example const names: Rest<"names", false> = rest("names");
 */
export interface Rest<
  Name extends string | undefined = string | undefined,
  Joined extends boolean = boolean,
> {
  readonly kind: "rest";
  readonly name: Name;
  readonly joined: Joined;
  /** Whether the joined value must have at least one character. */
  readonly nonEmpty: boolean;
}

/** A part that takes exactly one segment. A string is a literal, in decoded form. */
export type SegmentPart = string | Param | Segment;

export type Part = SegmentPart | Rest;

/** A joined rest refuses text with a `..` piece. Windows splits paths at backslashes too. */
export const CLIMBS: RegExp = /(?:^|[/\\])\.\.(?:[/\\]|$)/;

/** The parts that give a value, in the order of the path. */
export const capturesOf = (parts: readonly Part[]): (Param | Rest<string>)[] => {
  const captures: (Param | Rest<string>)[] = [];
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at] as Part;
    if (typeof part === "string") continue;
    if (part.kind === "segment") captures.push(...capturesOf(part.pieces));
    else if (part.kind === "param" || part.name !== undefined) captures.push(part as Param | Rest<string>);
  }
  return captures;
};

/** The `rest` that ends these parts, if one does. */
export const restOf = (parts: readonly Part[]): Rest | undefined => {
  const last = parts.at(-1);
  return typeof last === "object" && last.kind === "rest" ? last : undefined;
};

import { BRAND, brand, brandOf } from "./brand.js";
import { extract, setOwn, type Values } from "./extract.js";
import { flatten } from "./flatten.js";
import { capturesOf, type Part, restOf } from "./part.js";
import { MATCHER, type Protocol } from "./protocol.js";
import { CONSUMED, MATCHED, Path, segmentsIn } from "./subject.js";
import type { CheckedParts, ExtentOf, PathArgument, PathPattern, ValuesOfParts } from "./types.js";

/** How many segments stand before the `rest` of these parts; -1 without one. */
export const consumedBy = (parts: readonly Part[]): number => (restOf(parts) ? parts.length - 1 : -1);

export class Parts {
  declare readonly kind: "path";
  declare readonly written: readonly unknown[];
  declare flat: readonly Part[] | undefined;

  constructor(written: readonly unknown[]) {
    this.kind = "path";
    this.written = written;
    this.flat = undefined;
  }

  /** Flattened and checked on first use: an inline `match` builds every pattern for every request. */
  get parts(): readonly Part[] {
    this.flat ??= flatten(this.written);
    return this.flat;
  }

  /** A quick test on the arguments as written, which spares nearly every wrong case its flattening. */
  excludes(segments: readonly string[]): boolean {
    const written = this.written;
    for (let index = 0; index < written.length; index++) {
      const part = written[index] as Part | undefined;
      if (typeof part === "string") {
        if (index >= segments.length || part !== segments[index]) return true;
      } else if (part?.kind !== "param") return false;
    }
    return written.length !== segments.length;
  }

  /** What a match under ts-pattern leaves on the path. It tells whether there were any values. */
  select(subject: Path, values: Values): boolean {
    subject[CONSUMED] = consumedBy(this.parts);
    subject[MATCHED] = this.parts;
    const names = Object.keys(values);
    // `isMatching` narrows the request's path to one with these values, so it must have them.
    for (const name of names) setOwn(subject as never, name, values[name]);
    return names.length > 0;
  }

  [MATCHER](): Protocol {
    return {
      getSelectionKeys: () => capturesOf(this.parts).map(({ name }) => name || "args"),
      match: (subject) => {
        // A description learns this way which paths a `P.union` holds.
        if (brandOf(subject) === "path-probe") (subject as unknown[]).push(this.parts);
        const selections =
          subject instanceof Path &&
          !this.excludes(segmentsIn(subject)) &&
          extract(this.parts, segmentsIn(subject));
        if (!selections) return { matched: false };
        this.select(subject, selections);
        return { matched: true, selections };
      },
    };
  }

  static {
    brand(Parts, "parts", (value) => value?.[BRAND] === "parts");
  }
}

/**
 * A pattern for the path of a request: one part for each segment. `path()` is `/`, a string is a literal
 * in decoded form, and another path may be a part.
 * @example path("cars", param.int("carId"), "photos", rest("names"))
 */
export function path<const Written extends readonly PathArgument[]>(
  ...parts: CheckedParts<Written> extends true ? Written : Extract<CheckedParts<Written>, unknown[]>
): PathPattern<ValuesOfParts<Written[number]>, ExtentOf<Written>, Written>;
export function path(...parts: readonly unknown[]): unknown {
  return new Parts(parts);
}

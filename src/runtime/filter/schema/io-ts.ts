import type { Either } from "fp-ts/lib/Either.js";
import { isRight } from "../../fp.js";
import type { Issue, Validator } from "./issue.js";

/** A codec of io-ts, or a `Decoder` from its module of that name. Described here, so that io-ts is no dependency. */
export interface IoTsDecoder<Output = unknown> {
  readonly decode: (input: unknown) => Either<unknown, Output>;
}

interface CodecError {
  readonly value: unknown;
  readonly message?: string;
  readonly context: readonly { key: string; type: { name: string }; actual?: unknown }[];
}

/** The errors of a `Decoder` are a tree. */
type DecoderError =
  | { readonly _tag: "Of"; readonly value: DecoderError }
  | { readonly _tag: "Concat"; readonly left: DecoderError; readonly right: DecoderError }
  | { readonly _tag: "Leaf"; readonly actual: unknown; readonly error: string }
  | { readonly _tag: "Key"; readonly key: string; readonly errors: DecoderError }
  | { readonly _tag: "Index"; readonly index: number; readonly errors: DecoderError }
  | { readonly _tag: "Member" | "Lazy" | "Wrap"; readonly errors: DecoderError };

interface Fault {
  readonly path: readonly string[];
  readonly actual: unknown;
  readonly expected: string;
  /** The codec's own words. */
  readonly message?: string | undefined;
}

const faultOfCodec = ({ value, message, context }: CodecError): Fault => ({
  // The members of a union or an intersection have entries too, but with the value of the entry before.
  path: context
    .filter(({ actual }, at) => at > 0 && !Object.is(actual, context[at - 1]?.actual))
    .map(({ key }) => key),
  actual: value,
  expected: context.at(-1)?.type.name ?? "valid",
  message,
});

const faultsOfDecoder = (errors: DecoderError): Fault[] => {
  const faults: Fault[] = [];
  // No recursion, since the tree is as deep as a list has faults.
  const pending: [DecoderError, string[]][] = [[errors, []]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [error, path] = next;
    if (error._tag === "Leaf") faults.push({ path, actual: error.actual, expected: error.error });
    else if (error._tag === "Concat") pending.push([error.right, path], [error.left, path]);
    else if (error._tag === "Of") pending.push([error.value, path]);
    else if (error._tag === "Key") pending.push([error.errors, [...path, error.key]]);
    else if (error._tag === "Index") pending.push([error.errors, [...path, `${error.index}`]]);
    else if (error.errors) pending.push([error.errors, path]);
    else faults.push({ path, actual: error, expected: "valid" });
  }
  return faults;
};

const isWithin = (inner: Fault | undefined, { path }: Fault): boolean =>
  inner !== undefined && path.every((key, at) => key === inner.path[at]);

const samePath = (a: Fault, b: Fault): boolean => a.path.length === b.path.length && isWithin(a, b);

/** One issue for each field, although each member of a union refuses it. */
const issuesOf = (faults: readonly Fault[]): Issue[] => {
  const issues: Issue[] = [];
  for (let from = 0, to = 1; from < faults.length; from = to++) {
    const first = faults[from] as Fault;
    while (to < faults.length && samePath(first, faults[to] as Fault)) to++;
    // Another member got further into the value, and so is the one that was meant.
    if (isWithin(faults[from - 1], first) || isWithin(faults[to], first)) continue;
    const group = faults.slice(from, to);
    const wanted = [...new Set(group.map(({ expected }) => expected))].filter((name) => name !== "undefined");
    const plain = first.actual === undefined ? "is required" : `must be ${wanted.join(" or ") || "absent"}`;
    const own = group.find(({ message }) => message)?.message;
    issues.push({ path: first.path, message: own ?? plain, code: own ? "custom" : "type" } as Issue);
  }
  return issues;
};

export const isIoTs = (schema: unknown): schema is IoTsDecoder =>
  typeof (schema as IoTsDecoder | undefined)?.decode === "function";

export const ioTsValidator =
  (decoder: IoTsDecoder): Validator =>
  (value) => {
    const decoded = decoder.decode(value);
    if (decoded?._tag !== "Right" && decoded?._tag !== "Left")
      throw new TypeError("The decode() of an io-ts codec must return an Either");
    if (isRight(decoded)) return { value: decoded.right };
    const errors = decoded.left;
    return {
      issues: issuesOf(
        Array.isArray(errors) ? errors.map(faultOfCodec) : faultsOfDecoder(errors as DecoderError),
      ),
    };
  };

import type { PathData } from "../../pattern/types.js";
import type { Endpoint } from "./endpoints.js";
import type { IsInstant, Written } from "./path-text.js";

/** At midnight a `Date` is written as a day, which a `dateTime` would refuse. So that takes text. */
type ParamInput<Value, Instant> = Value extends Date
  ? [Instant] extends [never]
    ? Date | string
    : string
  : Value extends readonly unknown[]
    ? Readonly<Value>
    : Value extends object
      ? Value | string
      : Value;

/** The values of a path that its route names. Those of a mount's rest are not among them. */
type ParamsOf<P, Route> =
  P extends PathData<infer Values>
    ? {
        readonly [Name in keyof Values &
          string as Route extends `${string}{${Name | (Name extends "args" ? "" : never)}}${string}`
          ? Name
          : never]: ParamInput<Values[Name], IsInstant<Written<P>, Name>>;
      }
    : unknown;

type AllParams<Paths, Route> = (
  Paths extends [infer P]
    ? (params: ParamsOf<P, Route>) => void
    : never
) extends (all: infer All) => void
  ? All & (Route extends `${string}/*` ? { readonly "*"?: readonly string[] } : unknown)
  : never;

type WithParams<Params> = [keyof Params] extends [never]
  ? unknown
  : Record<never, never> extends Params
    ? { readonly params?: Params }
    : { readonly params: { [Name in keyof Params]: Params[Name] } };

/** What any call may have. `search` and `body` are for what the types of the filters do not tell. */
interface Common extends Omit<RequestInit, "method" | "headers"> {
  readonly headers?:
    | Headers
    | { readonly [name: string]: string | number | bigint | boolean | Date | undefined };
  readonly search?: string | URLSearchParams;
}

type OptionsOf<E> =
  E extends Endpoint<infer Route, infer Paths, infer Reads>
    ? WithParams<AllParams<Paths, Route>> & Reads & Common
    : never;

/** The options of a call, which may be left out where nothing is required. */
export type CallArguments<E> =
  Record<never, never> extends OptionsOf<E> ? [options?: OptionsOf<E>] : [options: OptionsOf<E>];

import type { Phantom } from "../../pattern/phantom.js";
import type { PathData } from "../../pattern/types.js";
import type { Meets } from "../filter/algebra/needs.js";
import type { Gives, Joined, NoValues } from "../filter/algebra/types.js";
import type { Rejection } from "../http/rejection.js";
import type { Answer } from "../http/reply/answer.js";
import type { Req } from "../http/request/req.js";

export type RedirectStatus = 301 | 302 | 303 | 307 | 308;

/** The last member of a route that redirects. */
export interface Redirect<To extends string = string> {
  readonly kind: "redirect";
  readonly to: To;
  readonly status: RedirectStatus | undefined;
}

/** Routes under a prefix, which gives `Values`. */
export interface Under<Values = unknown, Inner = unknown, Written = unknown> {
  readonly kind: "under";
  readonly prefix: PathData<Values> & { readonly "~written"?: Phantom<Written> };
  readonly routes: Inner;
}

type Method = string | { readonly kind: "method" };

export type Definition =
  | readonly [method: Method, path: PathData, last?: Gives | Redirect]
  | readonly [method: Method, path: PathData, filter: Gives, redirect: Redirect]
  | Under;

/** What `named` takes: routes by name, in the order of trying. */
export type Definitions = { readonly [name: string]: Definition };

type Readable<Values> = {
  readonly [Name in keyof Values]: Values[Name] extends string[] ? Readonly<Values[Name]> : Values[Name];
};

/** The values of a link, which may be left out where none is needed. */
export type LinkArguments<Values> = NoValues extends Values
  ? [values?: Readable<Values>]
  : [values: Readable<Values>];

/** A filter's type does not say which values have defaults or come from the query, unless it is one bare field. */
type Linked<G, Values> = G extends { list: unknown } ? Values : Partial<Omit<Values, "user" | "body">>;

type Row<Name, Route, Outer> = Route extends readonly [unknown, PathData<infer InPath>, ...infer More]
  ? {
      name: Name;
      values: Joined<Outer & InPath, More extends [Gives<infer Given>, ...unknown[]] ? Given : NoValues>;
      link: Joined<
        Outer & InPath,
        More extends [Gives<infer Given>, ...unknown[]]
          ? Given extends unknown
            ? Linked<More[0], Given>
            : never
          : NoValues
      >;
      unmet: More extends [Gives<infer Later, infer Needs>, ...unknown[]]
        ? Extract<Meets<Needs, Outer & InPath, Later>, string>
        : never;
      to: More extends [...unknown[], Redirect<infer To>] ? To : never;
    }
  : never;

/** One row for each route, those of nested tables included. */
type Rows<Routes, Scope extends string = "", Outer = NoValues> = {
  [Key in keyof Routes & string]: Routes[Key] extends Under<infer Values, infer Inner>
    ? Rows<Inner, `${Scope}${Key}.`, Outer & Values>
    : Row<`${Scope}${Key}`, Routes[Key], Outer> & { scope: Scope };
}[keyof Routes & string];

type Served<R> = R extends { name: infer Name; values: infer Values; to: never }
  ? { name: Name; values: Values }
  : never;

type Targets<R> = R extends { scope: infer Scope extends string; to: infer To extends string }
  ? `${Scope}${To}`
  : never;

type Redirected<To> = [To] extends [never]
  ? never
  : { name: "redirect"; to: To; location: string; reply: Answer };

type Parsed<R> = Served<R> | Redirected<Targets<R>> | { name: "unmatched"; rejection: Rejection };

type Inside<R, Group extends string> = R extends { name: `${Group}.${infer Name}`; link: infer Values }
  ? { name: Name; link: Values }
  : never;

type GroupOf<R> = R extends { name: `${infer Group}.${string}` } ? Group : never;

/** A dotted name is both one key and a chain of them: `href["cars.show"]` and `href.cars.show`. */
type Links<R> = {
  readonly [Each in R as Each extends { name: infer Name extends string } ? Name : never]: Each extends {
    link: infer Values;
  }
    ? (...values: LinkArguments<Values>) => string
    : never;
} & { readonly [Group in GroupOf<R>]: Links<Inside<R, Group>> };

type Strays<R> = Exclude<Targets<R>, Served<R>["name"]>;

/** `unknown`, or a sentence where a redirect names no route. */
export type CheckedRedirects<Routes> = string extends keyof Routes
  ? unknown
  : [Strays<Rows<Routes>>] extends [never]
    ? unknown
    : string extends Strays<Rows<Routes>>
      ? unknown
      : `There is no route '${Strays<Rows<Routes>>}' to redirect to`;

type Unmet<R> = R extends { unmet: infer Sentence } ? Sentence : never;

/** `unknown`, or a sentence where a route's path does not meet the needs of its filter. */
export type CheckedNeeds<Routes> = string extends keyof Routes
  ? unknown
  : [Unmet<Rows<Routes>>] extends [never]
    ? unknown
    : Unmet<Rows<Routes>>;

/** A table of named routes. */
export interface Named<Routes = Definitions> {
  readonly kind: "named";
  /** The routes as they were written. */
  readonly routes: Routes;
  /** For each route, a function from its values to its URL, the query included. */
  readonly href: Links<Rows<Routes>>;
  /** The first route that takes the request, or why none does. It throws where a filter has to wait. */
  parse(req: Req): Parsed<Rows<Routes>>;
  /** `parse` for tables with filters that wait, such as `body.json()`. */
  parseAsync(req: Req): Promise<Parsed<Rows<Routes>>>;
}

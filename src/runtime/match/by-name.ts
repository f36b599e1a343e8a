// ts-pattern's types compare each pattern with every member of a union, which for a large `named` table costs
// millions of instantiations. Cases that go by name alone are typed here, and all else is handed on to ts-pattern.
import type { match as tsMatch } from "ts-pattern";
import type { Matcher } from "ts-pattern/types";
import type { Rejection } from "../http/rejection.js";

export interface HasName {
  readonly name: string;
}

/** `unknown` for what a table's `parse` gives, and `never` for any other value. */
export type IfParsed<Input extends HasName> = string extends Input["name"]
  ? never
  : [Extract<Input, { name: "unmatched"; rejection: Rejection }>] extends [never]
    ? never
    : unknown;

/** `[Type]` once `returnType` has set it. */
type Declared = [unknown] | [];

// ts-pattern exports no name for its chain. These give it as it would be after cases that returned `Returned`.
type Inferring<Input, Returned> = ReturnType<
  (start: ReturnType<typeof tsMatch<Input>>) => ReturnType<typeof start.when<() => boolean, Returned, never>>
>;
type Returning<Input, Type, Returned> = ReturnType<
  (
    start: ReturnType<typeof tsMatch<Input, Type>>,
  ) => ReturnType<typeof start.when<() => boolean, Returned, never>>
>;

type HandedOn<All, Left, Output extends Declared, Returned> = Output extends [infer Type]
  ? Returning<All[Left & keyof All], Type, Returned>
  : Inferring<All[Left & keyof All], Returned>;

type One<Name, Whole = Name> = Name extends unknown ? ([Whole] extends [Name] ? Name : never) : never;

/** The names that a pattern takes, if it is `{ name: "a" }` or `{ name: P.union("a", "b") }`; else `never`. */
type NamesIn<Pattern> = [keyof Pattern] extends ["name"]
  ? [Pattern] extends [{ readonly name: infer Name extends string }]
    ? One<Name>
    : [Pattern] extends [{ readonly name: Matcher<never, infer Names extends readonly string[], "or"> }]
      ? Names[number]
      : never
  : never;

/** `unknown` where the pattern takes some of the names that are left, and does nothing else. */
type IfByName<Pattern, Left> = [NamesIn<Pattern>] extends [never]
  ? never
  : [NamesIn<Pattern>] extends [Left]
    ? unknown
    : never;

type Result<Output extends Declared, Returns> = Output extends [infer Type] ? Type : Returns;

/** Both, or the one that holds the other, as in ts-pattern. */
type Wider<A, B> = [B] extends [A] ? A : [A] extends [B] ? B : A | B;

/** The members by their names. A mapped type with `as` would work out its keys anew at each use. */
type Members<Input extends HasName> = (
  Input extends unknown
    ? (all: Record<Input["name"], Input>) => void
    : never
) extends (all: infer All) => void
  ? All
  : never;

/** As `Exclude`, but by inference, which instantiates nothing for each name. */
type Without<Left, Names> = [Left] extends [Names]
  ? never
  : [Left] extends [Names | infer Rest]
    ? Rest
    : never;

type Taken<All, Pattern> = All[NamesIn<Pattern> & keyof All];

/** Signatures infer these from `this`. As parameters of the chain, each call would go through them again. */
interface State<All, Left> {
  readonly "~members": All;
  readonly "~left": Left;
}

interface WithName<Names, Output extends Declared, Returned> {
  <All, Left, const Pattern extends { readonly name: Names | object }, Returns>(
    this: State<All, Left>,
    pattern: Pattern & NoInfer<IfByName<Pattern, Left>>,
    handler: (selections: Taken<All, Pattern>, value: Taken<All, Pattern>) => Result<Output, Returns>,
  ): Chain<All, Without<Left, NamesIn<Pattern>>, Output, Wider<Returned, Returns>>;
  // With five type parameters, as ts-pattern's has, the compiler would compare the two in depth at every case.
  <
    All,
    Left,
    const First extends HasName,
    const Second extends HasName,
    Returns,
    Both = NamesIn<First> | NamesIn<Second>,
  >(
    this: State<All, Left>,
    first: First & NoInfer<IfByName<First, Left>>,
    second: Second & NoInfer<IfByName<Second, Left>>,
    handler: (value: Taken<All, First> | Taken<All, Second>) => Result<Output, Returns>,
  ): Chain<All, Without<Left, Both>, Output, Wider<Returned, Returns>>;
}

/** `Left` are the names that no case has taken. */
interface Chain<All, Left, Output extends Declared, Returned> extends State<All, Left> {
  readonly with: WithName<Left, Output, Returned> & HandedOn<All, Left, Output, Returned>["with"];
  readonly when: HandedOn<All, Left, Output, Returned>["when"];
  readonly otherwise: HandedOn<All, Left, Output, Returned>["otherwise"];
  readonly exhaustive: HandedOn<All, Left, Output, Returned>["exhaustive"];
  readonly run: HandedOn<All, Left, Output, Returned>["run"];
  readonly narrow: () => this;
  readonly returnType: [Returned] extends [never]
    ? <Type>() => Chain<All, Left, [Type], never>
    : HandedOn<All, Left, Output, Returned>["returnType"];
}

/** A `match` on what a table's `parse` gives. */
export type MatchByName<Input extends HasName> = Chain<Members<Input>, Input["name"], [], never>;

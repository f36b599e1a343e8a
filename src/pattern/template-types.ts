import type { Codec, codecs } from "./codec.js";
import type { PathPattern } from "./types.js";

/** A name, "" for an unnamed value, and its type. */
type Entry = [name: string, value: unknown];

type Letters<Text, Found = never> = Text extends `${infer First}${infer Later}`
  ? Letters<Later, Found | First>
  : Found;
type Lower = Letters<"abcdefghijklmnopqrstuvwxyz0123456789_">;

/** The name that starts `Text`, and what follows it. */
type Word<Text, Name extends string = ""> = Text extends `${infer First}${infer Later}`
  ? Lowercase<First> extends Lower
    ? Word<Later, `${Name}${First}`>
    : [Name, Text]
  : [Name, Text];

type Choices<Text> = Text extends `${infer First}|${infer Later}` ? First | Choices<Later> : Text;

type TypeNamed<Type> = Type extends ` ${infer Trimmed}`
  ? TypeNamed<Trimmed>
  : Type extends keyof typeof codecs
    ? (typeof codecs)[Type] extends Codec<infer T>
      ? T
      : never
    : Type extends `${string}|${string}`
      ? Choices<Type>
      : never;

type Braced<Inside> = Inside extends `${infer Name}:${infer Type}`
  ? [Name, TypeNamed<Type>]
  : [Inside, string];

/** Reads one segment as the parser does. `Before` is the character before `Text`. */
type InSegment<Text, Before, Found extends unknown[]> = Text extends `{${infer Inside}}${infer Later}`
  ? InSegment<Later, "}", [...Found, Braced<Inside>]>
  : Text extends `${infer First}${infer Later}`
    ? [First, Before] extends [":", "/" | "." | "-"]
      ? InSegment<Word<Later>[1], "", [...Found, [Word<Later>[0], string]]>
      : InSegment<Later, First, Found>
    : Found;

type WithSegment<Text, Found extends unknown[]> = Text extends `*${infer Name}`
  ? [...Found, [Name, string]]
  : Text extends `${string}${"{" | ":"}${string}`
    ? InSegment<Text, "/", Found>
    : Found;

type Entries<Text, Found extends unknown[] = []> = Text extends `${infer First}/${infer Later}`
  ? Entries<Later, WithSegment<First, Found>>
  : WithSegment<Text, Found>;

type Unnamed<All, Found extends unknown[] = []> = All extends [infer First, ...infer Later]
  ? Unnamed<Later, First extends ["", infer T] ? [...Found, T] : Found>
  : Found;

type KeyOf<Name> = Name extends "" ? "args" : Name;

type ValuesIn<All> = All extends Entry[]
  ? { [E in All[number] as KeyOf<E[0]>]: E[0] extends "" ? Unnamed<All> : E[1] } & {}
  : never;

type Fault<All, Seen = never> = All extends [[infer Name extends string, infer T], ...infer Later]
  ? [T] extends [never]
    ? `The type of '${Name}' must be one of param's, such as int, or choices such as asc|desc`
    : Name extends Seen
      ? `The name '${Name}' is already used in this template`
      : Fault<Later, Seen | Exclude<Name, "">>
  : never;

/** `unknown`, or a sentence that says what is wrong with the names and types of a template. */
export type CheckedTemplate<Text> = [Fault<Entries<Text>>] extends [never] ? unknown : Fault<Entries<Text>>;

/** The pattern that a template stands for. Of text that is not known, neither are the names. */
export type TemplatePattern<Text extends string> = string extends Text
  ? PathPattern<Record<string, unknown>, "closed">
  : PathPattern<ValuesIn<Entries<Text>>, Text extends `${string}*${string}` ? "open" : "closed", Text>;

type Untyped<Inside> = Inside extends `${infer Name}:${string}` ? Name : Inside;

/** One segment with each param as `{name}`. `Before` is the character before `Text`. */
type Respelled<Text, Before, Done extends string = ""> = Text extends `{${infer Inside}}${infer Later}`
  ? Respelled<Later, "}", `${Done}{${Untyped<Inside>}}`>
  : Text extends `${infer First}${infer Later}`
    ? [First, Before] extends [":", "/" | "." | "-"]
      ? Respelled<Word<Later>[1], "", `${Done}{${Word<Later>[0]}}`>
      : Respelled<Later, First, `${Done}${First}`>
    : Done;

type SegmentText<Text extends string> = Text extends ""
  ? ""
  : Text extends `*${infer Name}`
    ? `/{${Name}}*`
    : Text extends `${string}:${string}`
      ? `/${Respelled<Text, "/">}`
      : `/${Text}`;

/** A template as the typed client names its path: each param is `{name}`, and a rest is `{name}*`. */
export type TemplateText<Text extends string> = Text extends `${infer First}/${infer Later}`
  ? `${SegmentText<First>}${TemplateText<Later>}`
  : SegmentText<Text>;

// biome-ignore lint/complexity/noBannedTypes: JSON leaves out every function
type Dropped = undefined | symbol | Function;

type MayBeDropped<T> = {
  [Key in keyof T]-?: unknown extends T[Key]
    ? never
    : [Extract<T[Key], Dropped>] extends [never]
      ? never
      : Key;
}[keyof T];

type AsObject<T, Unsure = MayBeDropped<T>> = {
  -readonly [Key in keyof T as Key extends Unsure | symbol ? never : Key]: AsJson<T[Key]>;
} & {
  -readonly [Key in keyof T as Key extends Unsure
    ? [Exclude<T[Key], Dropped>] extends [never]
      ? never
      : Key
    : never]?: AsJson<Exclude<T[Key], Dropped>>;
};

type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** A value after `json()` has written it and the client has parsed it. */
export type AsJson<T> = unknown extends T
  ? unknown
  : T extends string | number | boolean | null
    ? T
    : T extends bigint
      ? string
      : T extends { toJSON(): infer Written }
        ? AsJson<Written>
        : // biome-ignore lint/suspicious/noConfusingVoidType: what a function without a result gives
          T extends Dropped | void
          ? null
          : T extends readonly unknown[]
            ? number extends T["length"]
              ? AsJson<T[number]>[]
              : { -readonly [At in keyof T]: AsJson<T[At]> }
            : T extends ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
              ? Record<string, never>
              : Flat<AsObject<T>>;

// What a filter needs of the values before it. `unknown` is no need, and is always the cheap branch.

type NamesIn<T> = T extends unknown ? keyof T : never;

/** The names that `Have` gives with a type that `Needs` does not take. */
type Mistyped<Needs, Have> = Have extends unknown
  ? Needs extends unknown
    ? { [Name in keyof Needs & keyof Have]: Have[Name] extends Needs[Name] ? never : Name }[keyof Needs &
        keyof Have]
    : never
  : never;

/** The names that `Needs` requires and `Have` may lack. */
type Missing<Needs, Have> = Needs extends unknown
  ? {
      [Name in keyof Needs]-?: Name extends keyof Have
        ? never
        : object extends Pick<Needs, Name>
          ? never
          : Name;
    }[keyof Needs]
  : never;

/** What is still needed once `Have` has been given. */
export type StillNeeded<Needs, Have> = unknown extends Needs
  ? unknown
  : [NamesIn<Needs>] extends [keyof Have]
    ? unknown
    : Needs extends unknown
      ? { [Name in keyof Needs as Exclude<Name, keyof Have>]: Needs[Name] }
      : never;

/** `unknown`, or a sentence where `Have` gives a needed value with another type. */
export type Fits<Needs, Have> = unknown extends Needs
  ? unknown
  : [Have] extends [Needs]
    ? unknown
    : [Mistyped<Needs, Have>] extends [never]
      ? unknown
      : `The value '${Mistyped<Needs, Have> & string}' is given with another type than the filter needs`;

type Lacks<Name, Later> =
  Name extends NamesIn<Later>
    ? `The value '${Name & string}' is given too late: put its filter before the one that needs it`
    : `The filter needs the value '${Name & string}', which nothing gives`;

/** `unknown`, or a sentence where `Have` does not meet `Needs`. `Later` is what the guard itself goes on to give. */
export type Meets<Needs, Have, Later> = [Have] extends [Needs]
  ? unknown
  : [Missing<Needs, Have>] extends [never]
    ? Fits<Needs, Have>
    : Lacks<Missing<Needs, Have>, Later>;

/** A case's own values over those of the mounts around it. */
export type Over<Values, Outer> = unknown extends Outer
  ? Values
  : Values extends unknown
    ? Values & (Outer extends unknown ? Omit<Outer, keyof Values> : never)
    : never;

/**
 * Asks of an argument one impossible member for each need, whose name is the advice. A conditional type would
 * keep a filter with fewer needs from standing in for one with more.
 */
export type Needless<Needs> = Record<
  `The filter needs the value '${keyof Needs & string}', which only a case of routecase's match or router() can give`,
  never
>;

// What the type of an `Answer` records for the typed client. None of it exists at run time.

/**
 * Stands beside the contents of every answer, as in `Answer<Sent<200, Car> | AnyContents>`. It lets any answer be
 * assigned to any other. Through its optional member, none is a *subtype* of another, so the compiler keeps both
 * branches of a `? :`. An alias for that union would undo this, since aliases are compared by their arguments.
 * @example type Found = Answer<Sent<200, Car> | AnyContents>;
 */
export interface AnyContents {
  readonly kind: string;
  readonly other?: never;
}

/**
 * An answer with this status, whose body is `Value` as JSON.
 * @example type Found = Answer<Sent<200, Car> | AnyContents>;
 */
export interface Sent<Status, Value = unknown> {
  readonly kind: "sent";
  readonly status: Status;
  readonly value: Value;
}

/**
 * An answer like the reply `Of`: with more headers, with another `Status`, or from below a mount.
 * @example type Created = Answer<Like<Found, 201> | AnyContents>;
 */
export interface Like<Of, Change extends number | "headers" | "mounted" = "headers"> {
  readonly kind: "like";
  readonly of: Of;
  readonly change: Change;
}

/**
 * The answer of one of a table's cases: its pattern, what its guard reads, and what its handler returns.
 * @example type Listed = Answer<FromCase<readonly [typeof GET, typeof cars], unknown, string> | AnyContents>;
 */
export interface FromCase<Pattern, Reads, Returns> {
  readonly kind: "case";
  readonly pattern: Pattern;
  readonly reads: Reads;
  readonly returns: Returns;
}

/** The contents of a plain `Answer`. */
export interface Undeclared {
  readonly kind: "undeclared";
}

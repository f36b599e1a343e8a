// Apart from the code that reads them, so that our declarations need none of the parser's.

export interface Input {
  /** What paths are relative to. The default is the process's working directory. */
  readonly cwd?: string;
  /** Text to use in place of what is on disk, by path. These files need not exist. */
  readonly sources?: Readonly<Record<string, string>>;
  /** The other frameworks whose routes to read. The default is all, in a project without routecase routes. */
  readonly frameworks?: readonly ("express" | "hono")[] | undefined;
}

export interface Checks {
  /** Makes `unanalyzed-case` an error. */
  readonly strict?: boolean;
  /** Turns on the rule `overlap`. */
  readonly overlaps?: boolean;
}

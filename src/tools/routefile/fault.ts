/** A place in a route file. Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** What is wrong with a route file, and where. */
export class RouteFileError extends SyntaxError {
  readonly place: Place;

  constructor({ line, column }: Place, cause: string) {
    super(cause);
    this.place = { line, column };
  }
}

export const shifted = ({ line, column }: Place, by: number): Place => ({ line, column: column + by });

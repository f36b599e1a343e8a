/** Thrown where a question has no exact answer, or none at a fair cost. Its message says which. */
export class Undecidable extends Error {}

/** Counts work rather than time, so that a verdict is the same on every machine. */
export class Budget {
  #left: number;

  constructor(steps: number) {
    this.#left = steps;
  }

  spend(steps = 1): void {
    this.#left -= steps;
    if (this.#left < 0) throw new Undecidable("is too costly to decide");
  }
}

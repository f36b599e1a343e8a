/** A place in a text. Both count from 1; a column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Turns offsets into lines and columns. */
export class Lines {
  readonly #text: string;
  readonly #starts: number[] = [0];

  constructor(text: string) {
    this.#text = text;
    const end = /\r\n?|[\n\u2028\u2029]/g;
    while (end.test(text)) this.#starts.push(end.lastIndex);
  }

  position(offset: number): Position {
    let low = 0;
    let high = this.#starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.#starts[low] as number) + 1 };
  }

  /** The text of a line, without its end. */
  text(line: number): string {
    const whole = this.#text.slice(this.#starts[line - 1] ?? this.#text.length, this.#starts[line]);
    return whole.replace(/[\r\n\u2028\u2029]+$/, "");
  }
}

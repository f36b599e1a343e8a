import { andThen } from "../../fp.js";
import { type RejectionError, rejectionError } from "../rejection.js";
import { ByteBuffer } from "./byte-buffer.js";

/** What a reader needs of an exchange. */
interface Upload {
  header(name: string): string | undefined;
  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean>;
  /** The whole body at once, where that is faster. It is asked first, and only where `length` is within the limit. */
  whole?(length: number): Promise<Uint8Array> | undefined;
  /** What a failure of `whole` stands for. A `catch` in there would cost every request one more promise. */
  explain?(error: unknown): unknown;
}

export type Use<T> = (bytes: Uint8Array) => T | Promise<T>;

export type Next<T, U> = (result: T) => U | Promise<U>;

const same = (result: unknown): unknown => result;

const rethrow = (thrown: unknown): never => {
  throw thrown;
};

export const tooLarge = (limit: number): RejectionError =>
  rejectionError(413, `The body is larger than the limit of ${limit} bytes`);

/** For an exchange to throw when the client stops sending. It is the client's fault, so `onError` never sees it. */
export const cutOff = (): RejectionError => rejectionError(400, "The body was cut off before its end");

/** Reads a body once, and no further than the largest limit asked for. */
export class BodyReader {
  readonly #upload: Upload;
  /** The `Content-Length`, or `NaN`. */
  readonly #length: number;
  readonly #buffer = new ByteBuffer();
  #size = 0;
  #started = false;
  #isWhole = false;
  #ended = false;
  #streamed = false;
  /** Resolves to the whole body, or to whether a pump came to its end. */
  #reading: Promise<Uint8Array | boolean> | undefined;

  constructor(upload: Upload) {
    this.#upload = upload;
    this.#length = Number(upload.header("content-length"));
  }

  #check(limit: number): void {
    // Negated, so that a limit that is not a number refuses every body instead of none.
    if (!(this.#size <= limit) || this.#length > limit) throw tooLarge(limit);
  }

  #claim(): void {
    if (this.#streamed) throw new Error("The body has been read as a stream, so it cannot be read again");
  }

  #add(chunk: Uint8Array): number {
    this.#buffer.add(chunk, this.#length);
    this.#size += chunk.length;
    return this.#size;
  }

  /** Reads until the body ends or passes `limit`. Readers that overlap share one read. */
  #fill(limit: number): Promise<Uint8Array | boolean> {
    if (this.#ended) return Promise.resolve(true);
    if (!this.#started && this.#length <= limit) {
      this.#reading = this.#upload.whole?.(this.#length);
      this.#isWhole = this.#reading !== undefined;
    }
    this.#started = true;
    this.#reading ??= this.#upload.pump((chunk) => this.#add(chunk) <= limit);
    return this.#reading;
  }

  /** Takes note of a finished read, once. */
  #filled(reading: Promise<unknown>, outcome: Uint8Array | boolean): void {
    if (this.#reading !== reading) return;
    this.#reading = undefined;
    this.#ended = outcome !== false;
    if (typeof outcome === "object") this.#add(outcome);
  }

  /**
   * Hands the body to `use`, what is thrown to `fail`, and the result of either to `next`, in one step: each promise
   * shows in a server's rate.
   * @throws RejectionError where the body is known to pass the limit.
   */
  read<T, U = T>(
    limit: number,
    use: Use<T>,
    fail: (thrown: unknown) => T = rethrow,
    next = same as Next<T, U>,
  ): Promise<U> {
    this.#claim();
    this.#check(limit);
    const reading = this.#fill(limit);
    return reading.then(
      (outcome) => {
        let result: T | Promise<T>;
        try {
          this.#filled(reading, outcome);
          this.#claim();
          this.#check(limit);
          // A reader with a smaller limit may have stopped the read.
          result = this.#ended ? use(this.#buffer.bytes()) : this.read(limit, use, fail);
        } catch (thrown) {
          result = fail(thrown);
        }
        return andThen(result, next);
      },
      (error) => next(fail(this.#explain(error))),
    );
  }

  #explain(error: unknown): unknown {
    return this.#isWhole && this.#upload.explain ? this.#upload.explain(error) : error;
  }

  stream(limit: number): ReadableStream<Uint8Array> {
    this.#claim();
    this.#check(limit);
    let mine = false;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      // Claimed at the first read, so that a case whose other guards refuse leaves the body to the next.
      if (!mine) this.#claim();
      mine = this.#streamed = true;
      while (this.#buffer.size === 0 && !this.#ended) {
        const reading = this.#fill(-1);
        const outcome = await reading.catch((failure) => rethrow(this.#explain(failure)));
        this.#filled(reading, outcome);
        this.#check(limit);
      }
      if (this.#buffer.size > 0) controller.enqueue(this.#buffer.take());
      if (this.#ended) controller.close();
    };
    return new ReadableStream({ pull }, { highWaterMark: 0 });
  }
}

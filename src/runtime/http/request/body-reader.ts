import { type RejectionError, rejectionError } from "../rejection.js";

/** What a reader needs of an exchange. */
interface Upload {
  header(name: string): string | undefined;
  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean>;
}

const tooLarge = (limit: number): RejectionError =>
  rejectionError(413, `The body is larger than the limit of ${limit} bytes`);

/** For an exchange to throw when the client stops sending. It is the client's fault, so `onError` never sees it. */
export const cutOff = (): RejectionError => rejectionError(400, "The body was cut off before its end");

/** Reads a body once, and no further than the largest limit asked for. */
export class BodyReader {
  readonly #upload: Upload;
  #chunks: Uint8Array[] = [];
  #size = 0;
  #ended = false;
  #streamed = false;
  #reading: Promise<boolean> | undefined;

  constructor(upload: Upload) {
    this.#upload = upload;
  }

  #check(limit: number): void {
    // Negated, so that a limit that is not a number refuses every body instead of none.
    if (!(this.#size <= limit) || Number(this.#upload.header("content-length")) > limit)
      throw tooLarge(limit);
  }

  #claim(): void {
    if (this.#streamed) throw new Error("The body has been read as a stream, so it cannot be read again");
  }

  /** Reads until the body ends or passes `limit`. Readers that overlap share one read. */
  #fill(limit: number): Promise<boolean> {
    this.#reading ??= this.#upload.pump((chunk) => {
      this.#chunks.push(chunk);
      this.#size += chunk.length;
      return this.#size <= limit;
    });
    return this.#reading;
  }

  async bytes(limit: number): Promise<Uint8Array> {
    this.#claim();
    this.#check(limit);
    while (!this.#ended) {
      const reading = this.#fill(limit);
      this.#ended = await reading;
      if (this.#reading === reading) this.#reading = undefined;
      this.#check(limit);
    }
    if (this.#chunks.length !== 1) {
      const whole = new Uint8Array(this.#size);
      let at = 0;
      for (const chunk of this.#chunks) {
        whole.set(chunk, at);
        at += chunk.length;
      }
      this.#chunks = [whole];
    }
    return this.#chunks[0] as Uint8Array;
  }

  stream(limit: number): ReadableStream<Uint8Array> {
    this.#claim();
    this.#check(limit);
    let mine = false;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      // Claimed at the first read, so that a case whose other guards refuse leaves the body to the next.
      if (!mine) this.#claim();
      mine = this.#streamed = true;
      if (this.#chunks.length === 0 && !this.#ended) {
        this.#ended = await this.#fill(-1);
        this.#reading = undefined;
        this.#check(limit);
      }
      for (const chunk of this.#chunks.splice(0)) controller.enqueue(chunk);
      if (this.#ended) controller.close();
    };
    return new ReadableStream({ pull }, { highWaterMark: 0 });
  }
}

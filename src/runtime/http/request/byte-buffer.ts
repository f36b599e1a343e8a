const EMPTY = /* @__PURE__ */ new Uint8Array(0);

/** Bytes that arrive in chunks. A list of the chunks would cost hundreds of bytes for each, however small. */
export class ByteBuffer {
  #bytes: Uint8Array = EMPTY;
  size = 0;

  /** `expected` is the size that the sender announced. Room is made only as the bytes arrive. */
  add(chunk: Uint8Array, expected = 0): void {
    const size = this.size + chunk.length;
    // Most bodies are one chunk, which is never copied. Being full, it is never written to either.
    if (this.size === 0) this.#bytes = chunk;
    else {
      if (size > this.#bytes.length) {
        const grown = new Uint8Array(size <= expected ? Math.min(size * 4, expected) : size * 2);
        grown.set(this.#bytes.subarray(0, this.size));
        this.#bytes = grown;
      }
      this.#bytes.set(chunk, this.size);
    }
    this.size = size;
  }

  /** All that has been added. */
  bytes(): Uint8Array {
    if (this.size === 0) return new Uint8Array(0);
    if (this.#bytes.length > this.size) this.#bytes = this.#bytes.slice(0, this.size);
    return this.#bytes;
  }

  /** `bytes`, which the buffer then forgets. */
  take(): Uint8Array {
    const bytes = this.bytes();
    this.#bytes = EMPTY;
    this.size = 0;
    return bytes;
  }
}

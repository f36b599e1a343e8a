import type { IncomingMessage } from "node:http";
import { cutOff } from "../../http/request/body-reader.js";
import { ByteBuffer } from "../../http/request/byte-buffer.js";
import { wasReset } from "../node/message.js";
import { asBuffer } from "../node/send-stream.js";
import { bytesOf } from "../node/upload.js";

/** Whether the whole body has been taken. `complete` is set too early by Lambda wrappers, and too late by HTTP/2. */
const isDrained = (message: IncomingMessage): boolean =>
  message.readableLength === 0 &&
  ((message as { _readableState?: { ended: boolean } })._readableState?.ended ?? message.complete);

/** Reads a body so that it can be put back for the host, as long as no more than `limit` bytes were read. */
export class RewindableBody {
  readonly #message: IncomingMessage;
  #room: number;
  readonly #taken = new ByteBuffer();
  #ended = false;

  constructor(message: IncomingMessage, limit: number) {
    this.#message = message;
    this.#room = limit;
  }

  /** Puts back what was read. Returns whether the host will find the whole body. */
  giveBack(): boolean {
    if (this.#room < 0 || (this.#message.readableEnded && this.#message.readableDidRead)) return false;
    const bytes = asBuffer(this.#taken.take());
    const encoding = this.#message.readableEncoding ?? undefined;
    if (bytes.length > 0) this.#message.unshift(encoding ? bytes.toString(encoding) : bytes, encoding);
    return true;
  }

  /** Reads what has arrived. Returns whether the body has ended, or `undefined` if `take` wants more. */
  #read(take: (chunk: Uint8Array) => boolean): boolean | undefined {
    const message = this.#message;
    let wanted = true;
    while (wanted && message.readableLength > 0) {
      const chunk = bytesOf(message.read(), message);
      this.#room -= chunk.length;
      if (this.#room < 0) this.#taken.take();
      else this.#taken.add(chunk);
      wanted = take(chunk);
    }
    this.#ended = isDrained(message) && !wasReset(message);
    // In this very tick: in the next the stream would end, and then it takes nothing back.
    if (this.#ended) this.giveBack();
    return this.#ended || (wanted ? undefined : false);
  }

  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    const message = this.#message;
    // Listening would end a stream that is empty, and the host could then not read it.
    if (this.#ended || (isDrained(message) && !wasReset(message))) return Promise.resolve(true);
    return new Promise((resolve, reject) => {
      const step = (): void => {
        const ended = this.#read(take);
        if (ended === undefined && !message.destroyed && !wasReset(message)) return;
        message.off("readable", step).off("end", step).off("close", step);
        if (ended === undefined) reject(cutOff());
        else resolve(ended);
      };
      message.on("readable", step).on("end", step).on("close", step);
      step();
    });
  }
}

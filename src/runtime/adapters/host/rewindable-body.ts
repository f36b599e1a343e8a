import type { IncomingMessage } from "node:http";
import { cutOff } from "../../http/request/body-reader.js";

/** Reads a body so that it can be put back for the host, as long as no more than `limit` bytes were read. */
export class RewindableBody {
  readonly #message: IncomingMessage;
  #room: number;
  #taken: Uint8Array[] = [];
  #ended = false;

  constructor(message: IncomingMessage, limit: number) {
    this.#message = message;
    this.#room = limit;
  }

  /** Puts back what was read. Returns whether the host will find the whole body. */
  giveBack(): boolean {
    if (this.#room < 0 || this.#message.readableEnded) return false;
    for (const chunk of this.#taken.splice(0).reverse()) this.#message.unshift(chunk);
    return true;
  }

  /** Reads what has arrived. Returns whether the body has ended, or `undefined` if `take` wants more. */
  #read(take: (chunk: Uint8Array) => boolean): boolean | undefined {
    const message = this.#message;
    let wanted = true;
    while (wanted && message.readableLength > 0) {
      const chunk: Uint8Array = message.read();
      this.#room -= chunk.length;
      if (this.#room < 0) this.#taken = [];
      else this.#taken.push(chunk);
      wanted = take(chunk);
    }
    this.#ended = (message.complete && message.readableLength === 0) || message.readableEnded;
    // In this very tick: in the next the stream would end, and then it takes nothing back.
    if (this.#ended) this.giveBack();
    return this.#ended || (wanted ? undefined : false);
  }

  pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    const message = this.#message;
    if (this.#ended) return Promise.resolve(true);
    return new Promise((resolve, reject) => {
      const step = (): void => {
        const ended = this.#read(take);
        if (ended === undefined && !message.destroyed) return;
        message.off("readable", step).off("end", step).off("close", step);
        if (ended === undefined) reject(cutOff());
        else resolve(ended);
      };
      message.on("readable", step).on("end", step).on("close", step);
      step();
    });
  }
}

import { EventEmitter, once } from "node:events";

export type Message = { id: number; author: string; text: string };

const KEPT = 100;
const posted = new EventEmitter().setMaxListeners(0);

export const messages: Message[] = [];

export const post = (author: string, text: string): void => {
  messages.push({ id: (messages.at(-1)?.id ?? 0) + 1, author, text });
  if (messages.length > KEPT) messages.shift();
  posted.emit("message");
};

/** Every message after the one with this id, and then each new one, until `signal` aborts. */
export async function* messagesAfter(id: number, signal: AbortSignal) {
  // An id from before the server restarted would hide the messages that reuse it.
  let seen = id <= (messages.at(-1)?.id ?? 0) ? id : 0;
  for (;;) {
    const next = messages.find((message) => message.id > seen);
    if (next) {
      seen = next.id;
      yield { id: next.id, data: next };
    } else await once(posted, "message", { signal });
  }
}

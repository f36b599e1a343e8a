import { encoder } from "../reply/byte-stream.js";

/** Some runtimes and proxies hold back the headers until the first bytes of the body. */
const FIRST_PING_MS = 100;

/** An event stream with a comment wherever it is silent for `every` milliseconds. `stop` runs on cancel. */
export const withPings = (
  events: ReadableStream<Uint8Array>,
  every: number,
  stop?: () => void,
): ReadableStream<Uint8Array> => {
  const reader = events.getReader();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let delay = Math.min(every, FIRST_PING_MS);
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const ping = (): void => {
      // Pings must not pile up for a client that has stopped reading.
      if (controller.desiredSize === 0) controller.enqueue(encoder.encode(":\n\n"));
      timer = setTimeout(ping, every);
    };
    if (Number.isFinite(every)) timer = setTimeout(ping, delay);
    delay = every;
    const { done, value } = await reader.read().finally(() => clearTimeout(timer));
    if (done) controller.close();
    else controller.enqueue(value);
  };
  const cancel = (reason: unknown): Promise<void> => {
    clearTimeout(timer);
    const cancelled = reader.cancel(reason);
    stop?.();
    return cancelled;
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
};

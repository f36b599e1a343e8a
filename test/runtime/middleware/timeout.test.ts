import { setTimeout as sleep } from "node:timers/promises";
import { reject, timeout } from "routecase";
import { describe, expect, test, vi } from "vitest";
import { adapters, listen } from "../../support/adapters.ts";
import { dial, eventually, gate, head } from "../../support/wire.ts";

describe.each(adapters)("%s", (_name, client) => {
  test.each([
    ["first", (routes) => routes],
    ["after outer middleware", (routes) => (req) => req.signal && routes(req)],
  ])("a late answer is a 503, and work on a signal read %s stops without an error", async (_when, outer) => {
    const [onError, stopped] = [vi.fn(), vi.fn()];
    const routes = timeout(10)((req) => sleep(60_000, "late", { signal: req.signal }).finally(stopped));
    const response = await (await client(outer(routes), { onError }))("GET", "/");
    expect(response.json()).toMatchObject({ status: 503, detail: "There was no answer within 10 ms" });
    await eventually(() => expect(stopped).toHaveBeenCalled());
    expect(onError).not.toHaveBeenCalled();
  });

  test("a late stream is cancelled, and a late error still reported", async () => {
    const [late, cancel, onError] = [gate(), vi.fn(), vi.fn()];
    const routes = async (req) => {
      await late.opened;
      if (req.segments[0]) throw new Error(`aborted: ${req.signal.aborted}`);
      return new ReadableStream({ cancel });
    };
    const send = await client(timeout(10, reject(504))(routes), { onError });
    expect([(await send("GET", "/")).status, (await send("GET", "/fails")).status]).toEqual([504, 504]);
    late.open();
    await eventually(() => expect(cancel).toHaveBeenCalledOnce());
    expect(onError.mock.calls[0][0].message).toBe("aborted: true");
  });

  test("a stream that has begun is not limited", async () => {
    async function* slowly({ signal }) {
      yield await sleep(80, "whole", { signal });
    }
    expect((await (await client(timeout(20)(async (req) => slowly(req))))("GET", "/")).text).toBe("whole");
  });
});

test("the signal still aborts when the client leaves", async () => {
  const signals = [];
  const { url } = await listen(
    timeout(600_000)((req) => sleep(600_000, "", { signal: signals[signals.push(req.signal) - 1] })),
  );
  const wire = await dial(url, head("GET", "/"));
  await eventually(() => expect(signals).toHaveLength(1));
  wire.socket.destroy();
  await eventually(() => expect(signals[0].aborted).toBe(true));
});

test.each([0, -1, Number.NaN, "5s", 2 ** 31])("a time-out of %s is refused at once", (ms) => {
  expect(() => timeout(ms)).toThrow("milliseconds");
});

import { builtIn } from "./built-in.js";

let kept: object | undefined;

/**
 * Keeps one of `process.nextTick`'s queue entries alive, and so their hidden class. V8 drops that class in a
 * full collection of a quiet process, after which every `nextTick` takes six times as long, for good.
 * `node:http` makes several for each request, so that would cost up to a tenth of a server's rate.
 */
export const keepTickShape = (): void => {
  // Bun and Deno have queues of their own.
  if (kept || process.versions.bun || process.versions.deno) return;
  process.nextTick(() => {
    kept = builtIn("node:async_hooks").executionAsyncResource();
  });
};

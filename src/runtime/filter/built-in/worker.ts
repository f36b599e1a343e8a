import { type PlatformFilter, platformFilter } from "./platform-filter.js";

/**
 * What every Worker's `ctx` has. For the rest, give `worker` Cloudflare's `ExecutionContext`.
 * @example const later = (ctx: WorkerContext) => ctx.waitUntil(flushMetrics());
 */
export interface WorkerContext {
  /** Keeps the Worker alive until this settles, after the reply has been sent. */
  waitUntil(promise: Promise<unknown>): void;
  passThroughOnException(): void;
}

/**
 * A filter that gives a Cloudflare Worker's bindings as `env`, and its `ctx`.
 * @example .with([GET, path("motd")], worker<{ MOTD: string }>(), ({ env }) => env.MOTD)
 */
export const worker = <Env = Readonly<Record<string, unknown>>, Context = WorkerContext>(): PlatformFilter<{
  env: Env;
  ctx: Context;
}> =>
  platformFilter("worker", ({ exchange }) => {
    const [env, ctx] = exchange.extras ?? [];
    if (typeof (ctx as WorkerContext | undefined)?.waitUntil === "function") {
      return { env: env as Env, ctx: ctx as Context };
    }
    throw new Error(
      "worker() needs a Worker's env and ctx: in a test, call toFetch(routes)(request, env, ctx)",
    );
  });

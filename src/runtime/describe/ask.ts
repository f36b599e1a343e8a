import { Miss } from "../http/rejection.js";
import type { ChainCall, NamedCase, Probe } from "../http/request/probe.js";
import { roleOf } from "../match/role.js";
import { branchesFirst } from "./function-text.js";
import { type OuterValues, outerStandIn, parsedStandIn, probeRequest, type Watcher } from "./stand-ins.js";

/** What one of our functions held, when the probe reached it. */
export type Held =
  | { kind: "match" | "router"; calls: readonly ChainCall[]; orderFree: boolean }
  /** `calls` is the `match` on what `parse` gave, if it was ours. */
  | { kind: "named"; routes: readonly NamedCase[]; calls?: readonly ChainCall[] }
  | { kind: "merge"; members: readonly unknown[]; outer: unknown }
  | {
      kind: "middleware";
      routes: unknown;
      outer: unknown;
      setting?: readonly [object, unknown];
      builtIn?: boolean;
    };

/** What one call of a routes function has shown. */
export interface Asked {
  readonly held: readonly Held[];
  /** Why there may be more to it, worded to follow its name. */
  readonly doubt: string | undefined;
  /** Whether it gave back another reply than that of the routes that it called. */
  readonly changesReply: boolean;
}

/** Stands for `match(...)`: it keeps the calls, and hands them to `close`. */
const chainOf = (close: (calls: ChainCall[]) => unknown): unknown => {
  const calls: ChainCall[] = [];
  const link =
    (name: string, closes: boolean) =>
    (...args: unknown[]): unknown => {
      calls.push([name, args]);
      return closes ? close(calls) : chain;
    };
  const chain = {
    with: link("with", false),
    when: link("when", false),
    returnType: () => chain,
    narrow: () => chain,
    otherwise: link("otherwise", true),
    exhaustive: link("exhaustive", true),
    run: link("run", true),
  };
  return chain;
};

/** Calls a routes function with a probe request. */
export const ask = async (
  routes: unknown,
  outer: OuterValues,
  settings: ReadonlyMap<object, unknown>,
): Promise<Asked> => {
  const held: Held[] = [];
  const reply = new Miss("GET", undefined, []);
  const stopped = new Error("These routes were only asked for their table");
  let doubt: string | undefined;
  const stop = (reason?: string): never => {
    doubt = reason ?? doubt;
    throw stopped;
  };
  const keep = (one: Held): Miss => {
    held.push(one);
    return reply;
  };
  const watcher: Watcher = {
    read(what) {
      doubt ??= `reads ${what} outside its cases, and may answer by it`;
    },
    stop: () => stop("takes the request apart by itself or with ts-pattern's own match"),
  };
  const probe: Probe = {
    match: () => chainOf((calls) => keep({ kind: "match", calls, orderFree: false })),
    router: (calls, orderFree) => keep({ kind: "router", calls, orderFree }),
    merge: (members, given) => keep({ kind: "merge", members, outer: given }),
    middleware: (inner, given, setting, builtIn) =>
      keep({ kind: "middleware", routes: inner, outer: given, setting, builtIn }),
    named(cases) {
      const table: Held = { kind: "named", routes: cases };
      keep(table);
      const match = (): unknown => chainOf((calls) => Object.assign(table, { calls }) && reply);
      return parsedStandIn({ match }, () => stop());
    },
    filter: () => stop("runs a filter outside its cases"),
  };

  let changesReply = false;
  try {
    const call = routes as (req: unknown, outer: unknown) => unknown;
    changesReply =
      (await call(probeRequest(probe, watcher, settings), outerStandIn(outer, watcher))) !== reply;
  } catch (thrown) {
    if (thrown !== stopped) doubt = `threw ${JSON.stringify(String(thrown))} when asked for its table`;
  }
  if (held.length === 0) doubt ??= "answers without a match or a router";
  if (held.length > 1) doubt ??= "chooses between several tables by itself";
  // The library's own middleware has a branch too: the one that finds the probe.
  const isOurs =
    roleOf(routes).kind === "routes" ||
    (held[0]?.kind === "middleware" && /\.middleware\(/.test(String(routes)));
  if (!isOurs && branchesFirst(routes)) doubt ??= "has a branch before its cases";
  return { held, doubt, changesReply };
};

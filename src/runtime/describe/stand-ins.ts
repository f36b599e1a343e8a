import { InternalReq, internalReq } from "../http/request/internal-req.js";
import { PROBE, type Probe } from "../http/request/probe.js";
import { request } from "../http/request/request.js";

/** What a stand-in tells of the code that uses it. */
export interface Watcher {
  /** The code has looked at something that differs between requests, and may decide by it. */
  read(what: string): void;
  /** The code matches by other means than ours, and would go on to run a handler. */
  stop(): never;
}

const OF_THE_CLIENT = /^(?:method|url|segments|query|headers?|bytes|text|json|stream|exchange)$/;

/** A request that no case is written for. Taking it apart, as ts-pattern does, stops the code. */
export const probeRequest = (
  probe: Probe,
  watcher: Watcher,
  settings: ReadonlyMap<object, unknown>,
): InternalReq => {
  const { exchange } = internalReq(request("DESCRIBE", "http://routes.invalid/"));
  return new Proxy(new InternalReq("DESCRIBE", "", exchange, { settings }), {
    has: watcher.stop,
    get(target, key) {
      if (key === PROBE) return probe;
      if (key === "0" || key === "1" || key === "length" || key === Symbol.iterator) watcher.stop();
      if (typeof key === "string" && OF_THE_CLIENT.test(key)) {
        watcher.read(key === "exchange" ? "the request" : `req.${key}`);
      }
      const member = Reflect.get(target, key);
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
};

/** What `parse` gives for a probe. Our `match` records its handlers; any other use stops the code. */
export const parsedStandIn = (probe: Pick<Probe, "match">, stop: () => never): object =>
  new Proxy(
    {},
    { has: stop, get: (_, key) => (key === PROBE ? probe : key === "then" ? undefined : stop()) },
  );

/** A value that only a request could give. It can be read, called and printed. */
const valueStandIn = (name: string, watcher: Watcher): unknown => {
  const used = (): unknown => {
    watcher.read(`the value ${JSON.stringify(name)}`);
    return self;
  };
  const self: unknown = new Proxy(() => {}, {
    apply: used,
    get(_, key) {
      if (key === Symbol.toPrimitive) return () => used() && `{${name}}`;
      return typeof key === "symbol" || key === "then" ? undefined : used();
    },
  });
  return self;
};

/** The values of the mounts around some routes. */
export interface OuterValues {
  readonly known: object;
  /** The names that paths give. Guards may give any. */
  readonly names: readonly string[] | "any";
}

export const outerStandIn = ({ known, names }: OuterValues, watcher: Watcher): object =>
  new Proxy(
    { ...known },
    {
      get: (target, key) =>
        typeof key === "string" &&
        !(key in target) &&
        key !== "then" &&
        (names === "any" || names.includes(key))
          ? valueStandIn(key, watcher)
          : Reflect.get(target, key),
    },
  );

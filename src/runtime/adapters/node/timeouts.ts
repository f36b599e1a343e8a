import { checkedDelay } from "../../http/delay.js";

/** How long the server waits for a client, in milliseconds. `Infinity` turns one off. */
export interface Timeouts {
  /** For the TLS handshake, and for a request's headers: 20 seconds. */
  readonly headers: number;
  /** For the next bytes of a body that is being read: 30 seconds. */
  readonly body: number;
  /** For a whole request to arrive, however steadily it does: 5 minutes. */
  readonly request: number;
  /** For the client to take more of a reply: 60 seconds. */
  readonly send: number;
  /** For the next request on an idle connection: 65 seconds, which outlasts a load balancer's usual 60. */
  readonly idle: number;
}

const DEFAULTS: Timeouts = { headers: 20_000, body: 30_000, request: 300_000, send: 60_000, idle: 65_000 };

export const timeoutsOf = (given: Partial<Timeouts> = {}): Timeouts => {
  const timeouts = { ...DEFAULTS };
  for (const [name, ms] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw new TypeError(`There is no time-out "${name}". There are: ${Object.keys(DEFAULTS).join(", ")}`);
    }
    if (ms !== undefined) timeouts[name as keyof Timeouts] = checkedDelay(ms, `The time-out "${name}"`);
  }
  return timeouts;
};

/** How often connections are looked at. No request has a timer of its own. */
export const tickOf = (timeouts: Timeouts): number =>
  Math.ceil(Math.min(1000, Math.min(...Object.values(timeouts)) / 4));

const orZero = (ms: number): number => (Number.isFinite(ms) ? Math.ceil(ms) : 0);

/** The time-outs that Node keeps itself, under its names. */
export const nodeTimeouts = (timeouts: Timeouts): Record<string, number> => ({
  handshakeTimeout: orZero(timeouts.headers),
  headersTimeout: orZero(Math.min(timeouts.headers, timeouts.request)),
  requestTimeout: orZero(timeouts.request),
  // Node would set and clear a timer for every request.
  keepAliveTimeout: 0,
  connectionsCheckingInterval: tickOf(timeouts),
});

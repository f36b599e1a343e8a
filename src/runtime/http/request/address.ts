import type { Exchange } from "./exchange.js";
import type { FetchExchange } from "./fetch-exchange.js";

/** What Deno and Bun pass after the request. */
interface Runtime {
  readonly remoteAddr?: { readonly hostname?: string };
  requestIP?(request: unknown): { readonly address: string } | null;
}

const IPV4 = /^(?:(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])(?:\.(?!$)|$)){4}$/;

/** An IP address in its one usual spelling, without brackets, port or zone; `undefined` for other text. */
export const addressIn = (text: string): string | undefined => {
  // RFC 7239 lets a proxy hide the port behind a name such as `_a`.
  const bare = /^\[(.*)\](?::(?:[0-9]+|_[\w.-]+))?$|^([0-9.]+):(?:[0-9]+|_[\w.-]+)$/.exec(text);
  const address = (bare?.[1] ?? bare?.[2] ?? text).replace(/%[\w.-]+$/, "");
  if (IPV4.test(address)) return address;
  if (!/^[0-9a-f:.]+$/i.test(address) || !URL.canParse(`http://[${address}]`)) return undefined;
  const short = new URL(`http://[${address}]`).hostname.slice(1, -1);
  // A server that listens on both families sees an IPv4 client in this form.
  const mapped = /^::ffff:(\w+):(\w+)$/.exec(short)?.slice(1);
  const halves = mapped?.map((half) => Number.parseInt(half, 16));
  return halves?.map((half) => `${half >> 8}.${half & 255}`).join(".") ?? short;
};

/** The address at the other end of the connection, if the runtime tells it. */
export const peerOf = (exchange: Exchange): string | undefined => {
  const runtime = exchange.extras?.[0] as Runtime | undefined;
  const peer =
    exchange.peer ??
    runtime?.remoteAddr?.hostname ??
    runtime?.requestIP?.((exchange as FetchExchange).request)?.address;
  return peer === undefined ? undefined : addressIn(peer);
};

import type { IncomingMessage, ServerResponse } from "node:http";
import type { HeaderList } from "../../http/reply/header-list.js";
import { inviteBody } from "../node/continue.js";
import { NodeExchange } from "../node/exchange.js";
import { hasBody } from "../node/message.js";
import { tooLate } from "../node/upload.js";
import { type Parsed, type ParsedBody, parsedBody } from "./parsed-body.js";
import { RewindableBody } from "./rewindable-body.js";

const isStream = (message: IncomingMessage): boolean => typeof message.read === "function";

/** Whether some of the body has gone to another reader. A mock is no stream, and has its body as a value. */
const isTaken = (message: IncomingMessage & Parsed): boolean => {
  if (isStream(message)) {
    if (message.readableEnded)
      return message.readableDidRead || Number(message.headers["content-length"]) > 0;
    return message.readableDidRead && message.readableFlowing === true;
  }
  // Unless it announces one that it does not hold, and will emit it.
  return !hasBody(message) || message.rawBody !== undefined || Object.keys(message.body ?? {}).length > 0;
};

/** Whether this is a server's own response, as Node made it. No other takes a list of headers whole. */
const isUntouched = (message: IncomingMessage, response: ServerResponse): boolean =>
  message.httpVersionMajor === 1 &&
  (message.socket as { server?: object } | null)?.server !== undefined &&
  !Object.hasOwn(response, "writeHead") &&
  !Object.hasOwn(response, "end") &&
  response.getHeaderNames().length === 0;

/** Once `setHeader` has been called, even for a header since removed, Node 20 keeps only the last of a name. */
const hasRepeats = (list: HeaderList): boolean => {
  for (let at = 2; at < list.length; at += 2) if (list.indexOf(list[at] as string) < at) return true;
  return false;
};

/** A request that a host has had first, or has made itself, and may get back. */
export class HostExchange extends NodeExchange {
  /** Set where a miss passes on to the host. */
  mounted = false;
  /** Where the host leaves a body that it has read, if not on the message. */
  parsed: Parsed | undefined;
  /** Set where the host parses JSON unless told not to. */
  parsesJson = false;
  /** Headers that the host keeps for its reply apart from Node's response. */
  pending: (() => Record<string, number | string | string[] | undefined>) | undefined;
  #reading = false;
  #untouched = false;
  #body: ParsedBody | undefined;
  #rewindable: RewindableBody | undefined;

  #isTaken(): boolean {
    return !this.#reading && isTaken(this.message);
  }

  #kept(): ParsedBody | undefined {
    this.#body ??= parsedBody(this.parsed ?? (this.message as Parsed), {
      type: super.header("content-type"),
      length: super.header("content-encoding") ? undefined : super.header("content-length"),
      parsesJson: this.parsesJson,
      mock: !isStream(this.message),
    });
    return this.#body;
  }

  override header(name: string): string | undefined {
    const aboutBody = name.startsWith("content-") || name === "transfer-encoding";
    const changed = aboutBody && this.#isTaken() ? this.#kept()?.headers : undefined;
    return changed && name in changed ? changed[name] : super.header(name);
  }

  /** A host may have read some of the body, or have made up its length. */
  override whole(): undefined {
    return undefined;
  }

  override pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    if (this.#isTaken()) return this.#pumpKept(take);
    this.#reading = true;
    const { message, response } = this;
    if (!this.mounted || !isStream(message)) return super.pump(take);
    // The stream of a request that came without a body is left as it is, for the host.
    if ((message.socket as { server?: object } | null)?.server && !hasBody(message))
      return Promise.resolve(true);
    if (response.writableEnded) return Promise.reject(tooLate());
    inviteBody(message, response);
    this.#rewindable ??= new RewindableBody(message, this.config.limits.body);
    return this.#rewindable.pump(take);
  }

  async #pumpKept(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    const body = this.#kept();
    if (!body) {
      // Then it was Node that threw it away.
      if (this.response.writableEnded) throw tooLate();
      throw new Error(
        "The body was read already, by the host server. Mount routecase before its parser, " +
          "or have it keep the bytes in request.rawBody",
      );
    }
    if (body.bytes.length > 0) take(body.bytes);
    return true;
  }

  /** Leaves the request as the host gave it. Returns false if too much of the body has been read for that. */
  giveBack(): boolean {
    return this.#rewindable?.giveBack() ?? true;
  }

  override release(): void {
    super.release();
    this.parsed = this.pending = undefined;
  }

  override writeHead(status: number, list: HeaderList): void {
    this.#untouched = !this.mounted && isUntouched(this.message, this.response);
    if (this.#untouched && !hasRepeats(list)) super.writeHead(status, list);
    else this.writeHeadByName(status, list);
  }

  override endWithAscii(text: string): void {
    // A host's wrapper may want the body in one call, and its socket may be none.
    if (this.#untouched) super.endWithAscii(text);
    else this.response.end(text, "latin1");
  }

  override writeHeadByName(status: number, list: HeaderList): void {
    for (const [name, value] of Object.entries(this.pending?.() ?? {})) {
      if (value !== undefined) this.response.setHeader(name, value);
    }
    super.writeHeadByName(status, list);
  }
}

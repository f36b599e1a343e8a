import { type HeaderList, valuesIn } from "../../http/reply/header-list.js";
import { NodeExchange } from "../node/exchange.js";
import { hasBody, tooLate } from "../node/upload.js";
import { type Parsed, type ParsedBody, parsedBody } from "./parsed-body.js";
import { RewindableBody } from "./rewindable-body.js";

const ADDS_UP = ["set-cookie", "vary"];

/** A request that a host server has had first, and may get back. */
export class HostExchange extends NodeExchange {
  /** The host's own request, if the host has read the body. */
  parsed: Parsed | undefined;
  /** Headers that the host keeps for its reply apart from Node's response. */
  pending: (() => Record<string, number | string | string[] | undefined>) | undefined;
  #body: ParsedBody | undefined;
  #rewindable: RewindableBody | undefined;

  #rewritten(): ParsedBody | undefined {
    this.#body ??= this.parsed && parsedBody(this.parsed, super.header("content-type"));
    return this.#body;
  }

  override header(name: string): string | undefined {
    const changed = /^(?:content|transfer)-/.test(name) ? this.#rewritten()?.headers : undefined;
    return changed && name in changed ? changed[name] : super.header(name);
  }

  override async pump(take: (chunk: Uint8Array) => boolean): Promise<boolean> {
    if (!hasBody(this.message)) return true;
    if (this.parsed) {
      const body = this.#rewritten();
      if (!body) throw new Error("The host server has read this body. Mount routecase before its parser");
      take(body.bytes);
      return true;
    }
    if (this.response.writableEnded) throw tooLate();
    this.#rewindable ??= new RewindableBody(this.message, this.config.limits.body);
    return this.#rewindable.pump(take);
  }

  /** Leaves the request as the host gave it. Returns false if too much of the body has been read for that. */
  giveBack(): boolean {
    return this.#rewindable?.giveBack() ?? true;
  }

  override writeHead(status: number, list: HeaderList): void {
    const response = this.response;
    for (const [name, value] of Object.entries(this.pending?.() ?? {})) {
      if (value !== undefined) response.setHeader(name, value);
    }
    // One by one, since the host's middleware reads them back, and its cookies must stay.
    for (const name of new Set(list.filter((_, at) => at % 2 === 0))) {
      const hosts = ADDS_UP.includes(name) ? [response.getHeader(name) ?? []].flat().map(String) : [];
      const values = [...hosts, ...valuesIn(list, name)];
      response.setHeader(name, values.length === 1 ? (values[0] as string) : values);
    }
    response.writeHead(status);
  }
}

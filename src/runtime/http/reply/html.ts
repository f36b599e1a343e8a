import { BRAND, brand } from "../../../pattern/brand.js";
import { Answer } from "./answer.js";
import { awaited } from "./awaited.js";
import type { AnyContents, Sent } from "./contents.js";

/** Markup that is safe to send or to put inside other markup. */
class Markup extends Answer {
  override toString(): string {
    return this.body as string;
  }

  toJSON(): string {
    return this.body as string;
  }

  static {
    brand(Markup, "markup", (value) => value?.[BRAND] === "markup");
  }
}

const markup = (body: string): Answer => new Markup(200, ["content-type", "text/html; charset=utf-8"], body);

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

const render = (value: unknown): string => {
  if (value instanceof Markup) return value.body as string;
  if (Array.isArray(value)) return value.map(render).join("");
  if (value === undefined || value === null || value === false) return "";
  return String(awaited(value, "html`...`")).replace(/[&<>"']/g, (char) => ENTITIES[char] as string);
};

interface HtmlTag {
  (strings: TemplateStringsArray, ...values: readonly unknown[]): Answer<Sent<200> | AnyContents>;
  /** Markup that you trust, sent or interpolated as it is. */
  raw(trusted: string): Answer<Sent<200> | AnyContents>;
}

/**
 * An HTML reply. What is interpolated is escaped, except other `html` templates; lists are joined, and
 * `undefined`, `null` and `false` give nothing. Escaping suits text and quoted attribute values.
 * @example html`<ul>${cars.map((car) => html`<li>${car.model}</li>`)}</ul>`
 */
export const html: HtmlTag = /* @__PURE__ */ Object.assign(
  (strings: TemplateStringsArray, ...values: readonly unknown[]): Answer => {
    if (!Array.isArray(strings?.raw)) {
      throw new TypeError(
        "html is a template tag: write html`<p>...</p>`, or html.raw(text) for trusted markup",
      );
    }
    const written = (at: number): string => strings[at] ?? (strings.raw[at] as string);
    try {
      return markup(
        values.reduce<string>((done, value, at) => done + render(value) + written(at + 1), written(0)),
      );
    } catch (error) {
      // Promises after the one that was refused would end the process if they failed.
      void Promise.allSettled(values.flat(8));
      throw error;
    }
  },
  { raw: (trusted: string): Answer => markup(String(awaited(trusted, "html.raw()"))) },
);

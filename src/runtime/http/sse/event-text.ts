import { Answer } from "../reply/answer.js";
import { json } from "../reply/builders.js";

/**
 * One server-sent event. A string alone stands for `{ data }`.
 * @example const event: ServerEvent = { event: "price", id: 7, data: { cents: 120 } };
 */
export interface ServerEvent {
  /** A string or an `html` template is sent as it is, and anything else as JSON. */
  readonly data?: unknown;
  /** The name that the client listens for: `message` unless given. */
  readonly event?: string;
  /** What the client sends back as `Last-Event-ID` when it reconnects. */
  readonly id?: string | number;
  /** How many milliseconds the client waits before it reconnects. */
  readonly retry?: number;
}

const FIELDS = ["data", "event", "id", "retry"];

const line = (field: string, value: string | number | undefined): string => {
  if (value === undefined) return "";
  if (/[\r\n\0]/.test(`${value}`))
    throw new TypeError(`An event's "${field}" cannot hold a line break or NUL`);
  return `${field}: ${value}\n`;
};

const dataText = (data: unknown): string => {
  if (typeof data === "string") return data;
  const { body } = data instanceof Answer ? data : json(data);
  if (typeof body === "string") return body;
  throw new TypeError(`An event's "data" cannot be a reply whose body is not text`);
};

/** An event in the form of `text/event-stream`. Whatever its text holds, it is one event. */
export const eventText = (given: ServerEvent | string | Answer): string => {
  const fields: ServerEvent = typeof given === "string" || given instanceof Answer ? { data: given } : given;
  if (
    typeof fields !== "object" ||
    fields === null ||
    Object.keys(fields).some((key) => !FIELDS.includes(key))
  ) {
    throw new TypeError(
      "An event is a string or { data, event, id, retry }. To send a value, yield { data }",
    );
  }
  // A client drops an event without data, even one with a name.
  const { event, id, retry, data = event === undefined ? undefined : "" } = fields;
  if (retry !== undefined && !(Number.isSafeInteger(retry) && retry >= 0)) {
    throw new RangeError(`An event's "retry" is a whole number of milliseconds`);
  }
  const text = data === undefined ? data : dataText(data);
  const lines = text === undefined ? "" : `data: ${text.replace(/\r\n?|\n/g, "\ndata: ")}\n`;
  return `${line("event", event)}${line("id", id)}${line("retry", retry)}${lines}\n`;
};

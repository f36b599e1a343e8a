import { isUtf8 } from "node:buffer";
import { STATUS_CODES } from "node:http";
import { type HeaderList, valuesIn } from "../../http/reply/header-list.js";
import type { Format, LambdaEvent } from "./event.js";

/**
 * What a function answers, in the form that the event's sender reads.
 * @example const { statusCode, body }: LambdaResult = await handler(event);
 */
export interface LambdaResult {
  statusCode: number;
  statusDescription?: string;
  headers?: Record<string, string>;
  multiValueHeaders?: Record<string, string[]>;
  cookies?: string[];
  body: string;
  isBase64Encoded: boolean;
}

const TEXT = /^text\/|^[^;]*[/+](?:json|xml|javascript)\s*(?:;|$)/i;

/** Text stays text, since a REST API decodes base64 only for the types that it was told are binary. */
const bodyOf = (body: string | Buffer, list: HeaderList): Pick<LambdaResult, "body" | "isBase64Encoded"> => {
  const isText =
    typeof body === "string" ||
    body.length === 0 ||
    (TEXT.test(`${valuesIn(list, "content-type")}`) &&
      valuesIn(list, "content-encoding").length === 0 &&
      isUtf8(body));
  return { body: body.toString(isText ? "utf8" : "base64"), isBase64Encoded: !isText };
};

/** `set-cookie` in letter cases that differ, which is how one object can hold many. */
const spelling = (index: number): string => {
  let bit = 0;
  return "set-cookie".replace(/[a-z]/g, (letter) => ((index >> bit++) & 1 ? letter.toUpperCase() : letter));
};

const headersOf = (list: HeaderList, event: LambdaEvent, format: Format): Partial<LambdaResult> => {
  const names = [...new Set(list.filter((_, at) => at % 2 === 0))];
  const all = names.map((name): [string, string[]] => [name, valuesIn(list, name)]);
  if (format === "balancer" && event.multiValueHeaders) return { multiValueHeaders: Object.fromEntries(all) };
  const cookies = valuesIn(list, "set-cookie");
  const joined = all
    .filter(([name]) => name !== "set-cookie")
    .map(([name, values]) => [name, values.join(", ")]);
  if (format === "balancer") joined.push(...cookies.map((cookie, index) => [spelling(index), cookie]));
  const headers = Object.fromEntries(joined);
  if (cookies.length === 0 || format === "balancer") return { headers };
  return format === "2.0" ? { headers, cookies } : { headers, multiValueHeaders: { "set-cookie": cookies } };
};

export const resultOf = (
  { status, list, body }: { status: number; list: HeaderList; body: string | Buffer },
  event: LambdaEvent,
  format: Format,
): LambdaResult => ({
  statusCode: status,
  ...(format === "balancer" && { statusDescription: `${status} ${STATUS_CODES[status] ?? "Unknown"}` }),
  ...headersOf(list, event, format),
  ...bodyOf(body, list),
});

import type { AsJson } from "../http/reply/as-json.js";
import type { Sent } from "../http/reply/contents.js";
import type { ContentsOf } from "../http/reply/contents-of.js";
import type { Reply } from "../http/reply/reply.js";
import { withDocumentation } from "./documented.js";

/** The schema of each reply's JSON body by its status; `null` for a reply without a body. */
export type ReplySchemas = { readonly [status: number]: object | null };

/** What a schema takes or gives. An io-ts codec has these as `_O` and `_A`. */
type Allowed<Schema> = Schema extends { readonly "~standard": { readonly types?: infer Types } }
  ? NonNullable<Types>[keyof NonNullable<Types>]
  : Schema extends { readonly _A: infer Value; readonly _O: infer Encoded }
    ? Value | Encoded
    : unknown;

/** A sentence for each reply that the schemas do not allow. */
type Faults<Contents, Schemas> =
  Contents extends Sent<infer Status extends number, infer Value>
    ? number extends Status
      ? never
      : Status extends keyof Schemas
        ? Schemas[Status] extends null
          ? unknown extends Value
            ? never
            : `returns() gives the status ${Status} no body, but the handler sends one`
          : [Value] extends [Allowed<Schemas[Status]>]
            ? never
            : [AsJson<Value>] extends [Allowed<Schemas[Status]>]
              ? never
              : `The handler's body for the status ${Status} does not fit its schema in returns()`
        : `The handler answers with the status ${Status}, which returns() does not list`
    : never;

type Checked<Out, Schemas> = [Faults<ContentsOf<Out>, Schemas>] extends [never]
  ? unknown
  : Faults<ContentsOf<Out>, Schemas>;

/**
 * A handler with the replies that it gives, for `openapi`. The compiler checks the handler against them, and
 * nothing is validated at run time. Rejections need not be listed.
 * @example returns({ 200: Car, 204: null }, ({ carId }) => json(findCar(carId)))
 */
export const returns = <const Schemas extends ReplySchemas, Args extends unknown[], const Out extends Reply>(
  replies: Schemas,
  handler: ((...args: Args) => Out) & NoInfer<Checked<Out, Schemas>>,
): ((...args: Args) => Out) => {
  for (const status in replies) {
    if (!/^[1-5]\d\d$/.test(status)) {
      throw new TypeError(
        `returns() takes schemas by status, as in { 200: Car }, not under ${JSON.stringify(status)}`,
      );
    }
  }
  return withDocumentation("returns", { replies }, handler) as typeof handler;
};

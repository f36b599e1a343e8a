import Negotiator from "negotiator";
import { Rejection } from "../../http/rejection.js";
import { define } from "../algebra/define.js";
import type { Filter } from "../algebra/filter.js";
import { fail, PASSED } from "../algebra/result.js";
import { checkedMediaType } from "./content-type.js";

/**
 * Selects requests whose `Accept` header allows this type, as one without the header does; else 406.
 * @example accepts("text/html")
 */
export const accepts = (type: string): Filter => {
  const offered = checkedMediaType(type, "accepts");
  return define({ kind: "accepts", type: offered }, (req) => {
    const accept = req.exchange.header("accept");
    // With its charset, since a client that asks for `;charset=utf-8` is asking for what we send.
    if (!accept || new Negotiator({ headers: { accept } }).mediaType([`${offered};charset=utf-8`]))
      return PASSED;
    const detail = `does not allow ${offered}`;
    return fail(
      new Rejection(406, `The Accept header ${detail}`, {
        errors: [{ in: "header", field: "accept", detail }],
      }),
    );
  });
};

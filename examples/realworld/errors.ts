// Guards and handlers refuse with rejections. One piece of middleware puts them all in Conduit's format.
import { STATUS_CODES } from "node:http";
import { type FieldError, json, type Rejection, type Req, recover, reject } from "routecase";

const fault = (status: number, place: FieldError["in"], field: string, detail: string) =>
  reject(status, `${field} ${detail}`, { errors: [{ in: place, field, detail }] });

export const notFound = (what: string) => fault(404, "path", what, "not found");
export const forbidden = (what: string) => fault(403, "path", what, "forbidden");
export const taken = ({ taken }: { taken: string }) => fault(422, "body", taken, "has already been taken");
export const wrongCredentials = fault(401, "body", "credentials", "invalid");

/** Each fault with its field, without the wrapper that every body has: `user.email` is `email`. */
const faultsIn = ({ status, detail, errors }: Rejection, req: Req): (readonly [string, string])[] => {
  if (errors.length > 0)
    return errors.map(({ field, detail }) => [field.replace(/^\w+\./, "") || "body", detail]);
  if (status === 401) return [["token", req.header("authorization") ? "is invalid" : "is missing"]];
  return [["body", detail ?? STATUS_CODES[status] ?? "Failed"]];
};

/** `{ errors }` has the faults by field. The specification also requires `body`, which lists them all. */
export const conduitErrors = recover((rejection, req) => {
  const errors = new Map<string, string[]>();
  const add = (field: string, text: string) => errors.set(field, [...(errors.get(field) ?? []), text]);
  const faults = faultsIn(rejection, req);
  for (const [field, detail] of faults) add(field, detail);
  for (const [field, detail] of faults) if (field !== "body") add("body", `${field} ${detail}`);
  // Conduit has one status for all bad input.
  return json({ errors: Object.fromEntries(errors) }, rejection.status === 400 ? 422 : rejection.status);
});

import { answerOf, match, P, request, router, unmatched } from "routecase";

const closed = (start, cases) =>
  cases
    .reduce((chain, written) => chain.with(...written), start)
    .with(P._, unmatched)
    .exhaustive();

/** Routes from a list of cases, each the arguments of one `with`, and then `unmatched`. */
export const inline =
  (...cases) =>
  (req) =>
    closed(match(req), cases);

/** For `describe.each`: the same cases as an inline `match` and as a `router()`. */
export const tables = [
  ["in a match", inline],
  ["in a router", (...cases) => closed(router(), cases)],
];

/** The answer of routes to one request, without an adapter. */
export const ask = async (routes, method, url, init) => answerOf(await routes(request(method, url, init)));

/** What a filter gives for a request: its values, or its rejection. */
export const outcome = async (filter, url = "/", init = {}) => {
  const either = await filter.task(request("POST", url, init))();
  return either._tag === "Right" ? either.right : either.left;
};

/** `outcome` for a request with these headers. */
export const outcomeWith = (filter, headers) => outcome(filter, "/", { headers });

/** `outcome` for a body sent as these bytes, with no type unless one is given. */
export const outcomeOfBody = (filter, type, content, init) =>
  outcome(filter, "/", {
    headers: type ? { "content-type": type } : {},
    body: Buffer.from(content),
    ...init,
  });

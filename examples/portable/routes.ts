import {
  body,
  clientAddress,
  compress,
  GET,
  json,
  match,
  P,
  POST,
  PUT,
  param,
  path,
  pipe,
  query,
  type Req,
  requestId,
  setCookie,
  signedCookie,
  sse,
  unmatched,
} from "routecase";

// A real secret comes from the runtime's own store of settings.
const visitor = signedCookie("name", "a secret for the example, and for nothing else");

async function* countFrom(first: number) {
  for (let count = first; ; count++) {
    yield { id: count, data: count };
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

const app = (req: Req) =>
  match(req)
    .with([GET, path("hello", param.string("name"))], ({ name }) =>
      setCookie(visitor.set(`Hello, ${name}`, name), "seen", "1", { expires: new Date("2040-01-01") }),
    )
    .with([GET, path("me")], visitor, ({ name }) => name)
    .with([GET, path("squares")], query.int("count").default(10), ({ count }) =>
      json(Array.from({ length: Math.min(count, 10_000) }, (_, at) => at * at)),
    )
    .with([POST, path("echo")], body.json(), ({ body }) => json(body))
    .with([PUT, path("echo")], body.stream(), ({ body }) => body)
    .with([GET, path("count")], () => sse(req, ({ lastEventId }) => countFrom(Number(lastEventId ?? 0) + 1)))
    .with([GET, path("address")], clientAddress(), ({ address }) => address)
    .with(P._, unmatched)
    .exhaustive();

export const routes = pipe(app, compress(), requestId());

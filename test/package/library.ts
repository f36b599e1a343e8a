// A library of routes. Each export has an inferred type, which its declaration file must be able to name.
import {
  ANY,
  bearer,
  body,
  cookie,
  filter,
  GET,
  header,
  html,
  json,
  mapAnswer,
  match,
  merge,
  method,
  mount,
  P,
  param,
  path,
  pipe,
  provide,
  query,
  type Req,
  recover,
  reject,
  request,
  rest,
  router,
  segment,
  setting,
  toFetch,
  unmatched,
} from "routecase";
import { serve } from "routecase/node";

export const carId = param.int("carId");
export const car = path("cars", carId);
export const page = segment(param.stem("name"), ".md");
export const tail = rest("tail");
export const dav = method("GET", "PROPFIND");
export const signedIn = bearer((token) => ({ name: token }));
export const field = query.int("page");
export const paged = field.default(1).and(header.string("x-key").optional());
export const either = signedIn.or(cookie.string("session"));
export const selected = header.is("x-beta", "1");
export const custom = filter((req) => (req.header("x") ? { x: 1 } : reject(400)));
export const form = body.form();
export const size = setting("size", 20);
export const reply = json({});
export const markup = html`<p></p>`;
export const refusal = reject(403);
export const inline = (req: Req) =>
  match(req)
    .with([GET, car], paged, (v) => json(v))
    .with(P._, unmatched)
    .exhaustive();
export const built = router<{ orgId: number }>().with(P._, unmatched).exhaustive();
export const anyCar = [ANY, car] as const;
export const unclosed = router().with([GET, car], () => 200);
export const subjectOf = (req: Req) => req[1];
export const mounted = mount(built);
export const merged = merge(inline, inline);
export const mergedInner = merge(inline, built);
export const layer = mapAnswer((answer) => answer);
export const wrapped = pipe(
  merged,
  provide(size, 5),
  recover(() => undefined),
);
export const wrappedInner = layer(built);
export const handle = toFetch(wrapped);
export const sample = request("GET", "/");
export const start = () => serve(wrapped);
export const open = (req: Req) => match(req).with([GET, car], () => 200);

import {
  ANY,
  body,
  compress,
  GET,
  html,
  json,
  POST,
  param,
  path,
  query,
  reject,
  router,
  secureHeaders,
  stream,
  text,
  toFetch,
  unmatched,
  withHeaders,
  worker,
} from "../../../dist/index.js";

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const seen = { errors: [], background: [], released: false };

export const options = { onError: (error) => seen.errors.push(`${error?.message}`) };

async function* failing(thrown, ...before) {
  yield* before;
  await pause(20);
  throw thrown;
}

async function* page() {
  yield html`<h1>First</h1>`;
  while (!seen.released) await pause(10);
  yield html`<p>Last</p>`;
}

const upstream = query.int("port");
const fetched = ({ port, name }, { url }) => fetch(`http://127.0.0.1:${port}/${name}${url.search}`);
const copied = async (values, req) => {
  const got = await fetched(values, req);
  return new Response(got.body, got);
};
const made = async ({ coding }, req) =>
  new Response(await req.bytes(), { headers: { "content-encoding": coding } });
const echo = toFetch((req) => text("", { headers: [...req.query] }));
/** Makes all the Responses first, and only then looks at their headers. */
const several = async ({ body }) => {
  const responses = await Promise.all(body.map((search) => echo(new Request(`http://localhost/?${search}`))));
  return json(
    responses.map(({ headers }) => [...headers].filter(([name]) => !name.startsWith("content-")).join(" ")),
  );
};
const cloudflare = worker();

const cases = router()
  .with([GET, path("fetched", param.string("name"))], upstream, fetched)
  .with([GET, path("copied", param.string("name"))], upstream, copied)
  .with([POST, path("made", param.string("coding"))], made)
  .with([GET, path("response")], () => new Response("é", { status: 201 }))
  .with([GET, path("blob")], () => new Blob(["é"], { type: "text/csv" }))
  .with([GET, path("missing")], () => failing(reject(404)))
  .with([GET, path("failing")], () => failing(new Error("disk"), "part"))
  .with([GET, path("page")], () => stream(page(), { headers: { "content-type": "text/html" } }))
  .with([GET, path("release")], () => json(Object.assign(seen, { released: true })))
  .with([GET, path("latin")], () => text("€", { headers: { "x-name": "å" } }))
  .with([GET, path("repeated")], () =>
    withHeaders("", { link: ["</a>", "</b>"], "set-cookie": ["a=1", "b=2"] }),
  )
  .with([ANY, path("length")], () => text("é€", { headers: { "content-length": "2" } }))
  .with([GET, path("status", param.int("status"))], ({ status }) => status)
  .with([POST, path("small")], body.json(undefined, { limit: 20 }), ({ body }) => json(body))
  .with([GET, path("motd")], cloudflare, ({ env, ctx }, req) => {
    ctx.waitUntil(pause(50).then(() => seen.background.push(cloudflare.get(req).env.MOTD)));
    return env.MOTD;
  })
  .with([POST, path("several")], body.json(), several)
  .with([GET, path("seen")], () => json(seen))
  .otherwise(unmatched);

const wrapped = secureHeaders()(compress()(cases));

export const routes = (req) => (req.query.has("wrapped") ? wrapped : cases)(req);

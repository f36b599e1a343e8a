import {
  bearer,
  body,
  GET,
  json,
  named,
  P,
  POST,
  param,
  path,
  redirectTo,
  router,
  setCookie,
  sse,
  unmatched,
  websocket,
} from "routecase";

const forUs = body.text().refine(({ body }) => body.includes("ours"));

const table = named({ old: [GET, path("autos"), redirectTo("list")], list: [GET, path("cars")] });

export const routes = router()
  .with([GET, path()], () => "root")
  .with([GET, path("cars", param.int("id"))], ({ id }, req) =>
    json({ id, url: req.url.pathname + req.url.search }),
  )
  .with(
    [GET, path("private")],
    bearer(() => undefined),
    () => "in",
  )
  .with([GET, path("cookies")], () => setCookie(setCookie("ok", "a", "1"), "b", "2"))
  .with([GET, path("events")], () => sse(new ReadableStream({ start: (events) => events.enqueue("first") })))
  .with([GET, path("throws")], () => JSON.parse("secret"))
  .with([POST, path("json")], body.json(), ({ body }) => json(body))
  .with([POST, path("form")], body.form(), ({ body }) => json(body))
  .with([POST, path("text")], body.text(), ({ body }) => body)
  .with([POST, path("stream")], body.stream(), ({ body }) => body)
  .with([POST, path("shared")], forUs, () => "ours")
  .with([GET, path("host")], (_, req) => req.url.host)
  .with([GET, path("autos")], (_, req) => table.parse(req).reply)
  .with([GET, path("socket")], () => websocket({ open: (socket) => socket.send("open") }))
  .with([GET, path("chunks")], async function* () {
    yield* ["é", "b"];
  })
  .with(
    [GET, path("failing")],
    () => new ReadableStream({ pull: (source) => source.error(new Error("disk")) }),
  )
  .with([POST, path("bytes")], body.bytes(), ({ body }) => body)
  .with([POST, path("multipart")], body.multipart(), ({ body }) => json([...body.keys()]))
  .with(P._, unmatched)
  .exhaustive();

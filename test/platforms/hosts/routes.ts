import { bearer, body, GET, json, P, POST, param, path, router, setCookie, sse, unmatched } from "routecase";

const forUs = body.text().refine(({ body }) => body.includes("ours"));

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
  .with(P._, unmatched)
  .exhaustive();

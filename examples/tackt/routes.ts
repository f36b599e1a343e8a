// An object store in tackt's style: several methods in one case, typed segments, a rest, and a mount.
import { fromNullable } from "fp-ts/lib/Option.js";
import { ANY, GET, json, method, mount, P, param, path, rest, router, unmatched } from "routecase";

const objects = new Map<string, string>();

const admin = router()
  .with([GET, path("usage")], () => json({ objects: objects.size }))
  .with(P._, unmatched)
  .exhaustive();

export const routes = router()
  // tackt: #[route("ping")]
  .with([ANY, path("ping")], (_values, req) => `pong to ${req.method}`)
  // tackt: #[route(GET, PUT: "buckets" / bucket / "objects" / key*)]
  .with(
    [method("GET", "PUT"), path("buckets", param.int("bucket"), "objects", rest.string("key"))],
    async ({ bucket, key }, req) => {
      if (req.method !== "PUT") return fromNullable(objects.get(`${bucket}/${key}`));
      objects.set(`${bucket}/${key}`, await req.text());
      return 204;
    },
  )
  .with([ANY, path("admin", rest())], mount(admin))
  .with(P._, unmatched)
  .exhaustive();

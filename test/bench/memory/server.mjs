// Serves on loopback, and tells its parent its port, then on request its peak resident size.
import { z } from "zod";
import { body, P, POST, path, router, unmatched } from "../../../dist/index.js";
import { serve } from "../../../dist/node.js";

const read = () => 204;
const routes = router()
  .with([POST, path("form")], body.form(), read)
  .with(
    [POST, path("rows")],
    body.form(z.object({ r: z.array(z.object({ n: z.coerce.number().optional() })) })),
    read,
  )
  .with([POST, path("multipart")], body.multipart(), read)
  .with([POST, path("bytes")], body.bytes(), read)
  .with([POST, path("json")], body.json(z.record(z.string(), z.array(z.string()))), read)
  .with(
    [POST, path("cars")],
    body.json(z.array(z.object({ a: z.string(), b: z.string(), c: z.string() }))),
    read,
  )
  .with(P._, unmatched)
  .exhaustive();

const { url } = await serve(routes, { port: 0 });
process.on("message", () => process.send(process.resourceUsage().maxRSS / 1024));
process.on("disconnect", () => process.exit());
process.send(new URL(url).port);

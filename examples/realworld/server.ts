// The RealWorld API, "Conduit", whose specification is by Thinkster and c4ffein, under the MIT licence:
// https://github.com/realworld-apps/realworld
import { cors, logger, pipe } from "routecase";
import { serve } from "routecase/node";
import { routes } from "./routes.ts";

// The front ends are served from elsewhere. They send a token and no cookie, so any origin may call.
const server = await serve(pipe(routes, cors({ origins: "*" }), logger()), {
  port: Number(process.env.PORT || 3000),
});
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close());
console.log(`Open ${server.url}/docs/ to try the API at ${server.url}/api`);

import { logger, pipe } from "routecase";
import { serve } from "routecase/node";
import { routes } from "./routes.ts";

const server = await serve(pipe(routes, logger()), { port: Number(process.env.PORT ?? 3000) });
process.once("SIGTERM", () => server.close());
console.log(`Try: curl ${server.url}/notes/1`);

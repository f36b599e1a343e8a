import { serve } from "routecase/node";
import { routes } from "./routes.ts";

const server = await serve(routes, { port: Number(process.env.PORT || 3000) });
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close());
console.log(`Open ${server.url}/ in two browser windows`);

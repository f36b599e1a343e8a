import { serve } from "routecase/node";
import { options, routes } from "./routes.ts";

console.log(`${(await serve(routes, { ...options, port: 0 })).url}/`);

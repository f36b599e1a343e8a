import { serve } from "routecase/node";
import { routes } from "./routes.ts";

const { url } = await serve(routes, { port: Number(process.env.PORT || 3000) });
console.log(`Try: curl ${url}/hello/world`);

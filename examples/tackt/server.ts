import { serve } from "routecase/node";
import { routes } from "./routes.ts";

const { url } = await serve(routes, { port: Number(process.env.PORT || 3000) });
console.log(`Try: curl -X PUT -d hello ${url}/buckets/1/objects/notes/a.txt`);

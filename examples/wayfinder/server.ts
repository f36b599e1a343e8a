import { serve } from "routecase/node";
import { routes } from "./app.ts";

const { url } = await serve(routes, { port: Number(process.env.PORT || 3000) });
console.log(`Try: curl -L ${url}/flora`);

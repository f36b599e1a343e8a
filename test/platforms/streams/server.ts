import { serve } from "../../../dist/node.js";
import { routes } from "./routes.ts";

console.log((await serve(routes, { port: 0 })).url);

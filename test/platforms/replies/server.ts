import { serve } from "../../../dist/node.js";
import { options, routes } from "./routes.ts";

console.log((await serve(routes, { ...options, port: 0 })).url);

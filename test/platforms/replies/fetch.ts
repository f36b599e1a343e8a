import { toFetch } from "../../../dist/index.js";
import { options, routes } from "./routes.ts";

export default { fetch: toFetch(routes, options), hostname: "127.0.0.1" };

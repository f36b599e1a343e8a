import { toFetch } from "routecase";
import { routes } from "./routes.ts";

// Bun reads `hostname` here, and without it listens on every interface.
export default { fetch: toFetch(routes), hostname: "127.0.0.1" };

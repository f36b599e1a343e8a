import { bunWebSocket, toFetch } from "routecase";
import { routes } from "./routes.ts";

// Only Bun reads `websocket` and `hostname`.
export default { fetch: toFetch(routes), websocket: bunWebSocket, hostname: "127.0.0.1" };

import { bunWebSocket, toFetch } from "routecase";
import { options, routes } from "./routes.ts";

export default { fetch: toFetch(routes, options), websocket: bunWebSocket, hostname: "127.0.0.1" };

import { toFetch } from "../../../dist/index.js";
import { routes } from "./routes.ts";

export default { fetch: toFetch(routes), hostname: "127.0.0.1" };

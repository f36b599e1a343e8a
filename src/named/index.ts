export { template } from "../pattern/template.js";
export { href } from "./href.js";
export { named } from "./named.js";
export { redirectTo } from "./redirect.js";
export { under } from "./routes.js";
export type { Named, Redirect, Under } from "./types.js";

export { type Client, type ClientOptions, client } from "./runtime/client/client.js";
export type { Problem, TypedResponse } from "./runtime/client/result.js";

export { given, givenAsync } from "../runtime/filter/algebra/given.js";
export { apiKey } from "../runtime/filter/built-in/api-key.js";
export type { ProxyOptions } from "../runtime/filter/built-in/proxies.js";
export type { Auth } from "../runtime/filter/built-in/verifier.js";
export { trustProxy } from "../runtime/middleware/trust-proxy.js";

export { given, givenAsync } from "../runtime/filter/algebra/given.js";
export { apiKey } from "../runtime/filter/built-in/api-key.js";
export type { Auth } from "../runtime/filter/built-in/verifier.js";

export { openapi } from "./runtime/openapi/openapi.js";
export type { OpenApiDocument, OpenApiOptions } from "./runtime/openapi/types.js";

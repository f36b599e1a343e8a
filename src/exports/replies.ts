export type { PlatformFilter } from "../runtime/filter/built-in/platform-filter.js";
export { type WorkerContext, worker } from "../runtime/filter/built-in/worker.js";
export { attachment } from "../runtime/http/reply/attachment.js";
export { type CsrfOptions, csrf } from "../runtime/middleware/csrf.js";

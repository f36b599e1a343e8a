export { attachment } from "../runtime/http/reply/attachment.js";
export { type CsrfOptions, csrf } from "../runtime/middleware/csrf.js";

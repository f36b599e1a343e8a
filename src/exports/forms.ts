export { negotiate } from "../runtime/filter/built-in/accepts.js";
export type { OutputOf, Schema } from "../runtime/filter/schema/schema.js";

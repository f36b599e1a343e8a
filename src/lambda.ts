export type { LambdaEvent } from "./runtime/adapters/lambda/event.js";
export { invocation } from "./runtime/adapters/lambda/invocation.js";
export type { LambdaResult } from "./runtime/adapters/lambda/result.js";
export { toLambda } from "./runtime/adapters/lambda/to-lambda.js";

export { toNodeListener } from "./adapter/node/listener.js";
export { type ServeOptions, type Server, serve } from "./adapter/node/serve.js";

export { type FilesOptions, files } from "./runtime/adapters/files/files.js";
export { toExpress } from "./runtime/adapters/host/express.js";
export { toFastify } from "./runtime/adapters/host/fastify.js";
export { toNodeListener } from "./runtime/adapters/host/node-listener.js";
export { attachWebSockets } from "./runtime/adapters/node/attach-websockets.js";
export { type ServeOptions, type Server, serve } from "./runtime/adapters/node/serve.js";

export { type FilesOptions, files } from "./adapter/files/files.js";
export { toExpress } from "./adapter/host/express.js";
export { toFastify } from "./adapter/host/fastify.js";
export { toNodeListener } from "./adapter/node/listener.js";
export { type ServeOptions, type Server, serve } from "./adapter/node/serve.js";

export { bunWebSocket } from "../runtime/websocket/bun.js";
export type { ServerSocket, WebSocketOptions } from "../runtime/websocket/options.js";
export { websocket } from "../runtime/websocket/websocket.js";

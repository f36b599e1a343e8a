// What `#ws` is where there is no Node, so that a bundle for such a runtime never has to resolve `ws`.
export const WebSocketServer = undefined;
export const WebSocket = undefined;

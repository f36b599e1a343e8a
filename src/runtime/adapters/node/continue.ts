import type { IncomingMessage, ServerResponse } from "node:http";
import { http2StreamOf } from "./message.js";

/** Sends 100 Continue, if the client is holding its body back for one. */
export const inviteBody = (message: IncomingMessage, response: ServerResponse): void => {
  if (message.headers.expect === undefined || response.headersSent) return;
  const stream = http2StreamOf(message);
  // Node has sent it already, unless the server listens for `checkContinue`.
  const { _expect_continue, _sent100 } = response as { _expect_continue?: boolean; _sent100?: boolean };
  const waits = stream ? !stream.destroyed && !stream.sentInfoHeaders?.length : _expect_continue && !_sent100;
  if (waits) response.writeContinue();
};

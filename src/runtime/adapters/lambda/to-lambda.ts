import { Rejection } from "../../http/rejection.js";
import { type Answer, isBodiless } from "../../http/reply/answer.js";
import { ignore } from "../../http/reply/awaited.js";
import { asBytes, type Bytes, isWebStream } from "../../http/reply/byte-stream.js";
import { type HeaderList, without } from "../../http/reply/header-list.js";
import type { Routes } from "../../http/reply/reply.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import { configOf, type Options } from "../../http/request/options.js";
import { answerInstead, checkRoutes, discard, runAtTop } from "../../http/run-routes.js";
import { formatOf, type LambdaEvent } from "./event.js";
import { fromEvent } from "./request.js";
import { type LambdaResult, resultOf } from "./result.js";

/** Lambda's own limit on a result. It also stops an endless stream before memory runs out. */
const LARGEST = 6 * 2 ** 20;

const collect = async (stream: Bytes, stated: string | undefined): Promise<Buffer> => {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const chunk = asBytes(next.value);
    chunks.push(chunk);
    size += chunk.length;
    if (size <= LARGEST) continue;
    reader.cancel().catch(ignore);
    throw new RangeError(`The reply's stream is larger than the ${LARGEST} bytes that Lambda can send`);
  }
  if (stated === undefined || Number(stated) === size) return Buffer.concat(chunks);
  throw new RangeError(`The reply's stream does not have the ${stated} bytes of its Content-Length`);
};

/** The answer with all of its body at hand. AWS states the length, except where there is no body to measure. */
const whole = async (
  answer: Answer,
  req: InternalReq,
): Promise<{ status: number; list: HeaderList; body: string | Buffer }> => {
  const { status, body } = answer;
  if (status === 101) throw new Rejection(501, "A Lambda function cannot take over a connection");
  const stated = answer.header("content-length");
  const list = ["content-length", "transfer-encoding"].reduce(without, answer.list);
  if (req[0] === "HEAD" || isBodiless(status)) {
    discard(answer);
    const length = body === null || isWebStream(body) ? stated : `${Buffer.byteLength(body)}`;
    return {
      status,
      list: length && !isBodiless(status) ? [...list, "content-length", length] : list,
      body: "",
    };
  }
  if (isWebStream(body)) return { status, list, body: await collect(body, stated) };
  return { status, list, body: body instanceof Uint8Array ? Buffer.from(body) : (body ?? "") };
};

/**
 * Routes as an AWS Lambda handler, behind API Gateway (either payload format), a function URL or a load balancer.
 * @example export const handler = toLambda(routes);
 */
export const toLambda = (
  routes: Routes<object>,
  options?: Options,
): ((event: LambdaEvent, context?: unknown) => Promise<LambdaResult>) => {
  checkRoutes(routes, "toLambda");
  const config = configOf(options);
  return async (event, context) => {
    const format = formatOf(event);
    const req = fromEvent(event, context, format, config);
    const answer = await runAtTop(routes, req);
    const sent = await whole(answer, req).catch((thrown) => whole(answerInstead(answer, thrown, req), req));
    return resultOf(sent, event, format);
  };
};

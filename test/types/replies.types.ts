import type {
  ALBHandler,
  APIGatewayProxyHandler,
  APIGatewayProxyHandlerV2,
  Context,
  LambdaFunctionURLHandler,
} from "aws-lambda";
import {
  type Answer,
  attachment,
  GET,
  html,
  json,
  path,
  type Reply,
  router,
  sse,
  stream,
  toFetch,
  unmatched,
  worker,
} from "routecase";
import { invocation, toLambda } from "routecase/lambda";
import { Response as UndiciResponse } from "undici";
import { expectTypeOf } from "vitest";

async function* items() {
  yield html`<li>a</li>`;
}

export const replies: Reply[] = [
  new Blob([]),
  new File([], "a"),
  new ArrayBuffer(1),
  new UndiciResponse(""),
  items(),
  stream(items()),
  sse(items()),
];

// @ts-expect-error data is no reply, though it has a status
export const data: Reply = { status: 200, headers: new Headers() };

// @ts-expect-error nor is it a body
json({}).with({ body: { a: 1 } });

expectTypeOf(attachment(new Blob([]), "a")).toExtend<Answer>();

const routes = router()
  .with([GET, path()], worker<{ MOTD: string }>(), ({ env, ctx }) => {
    expectTypeOf(env).toEqualTypeOf<{ MOTD: string }>();
    ctx.waitUntil(Promise.resolve());
    return env.MOTD;
  })
  .with([GET, path("untyped")], worker(), ({ env }) => {
    expectTypeOf(env.MOTD).toBeUnknown();
    return 204;
  })
  .with([GET, path("aws")], invocation<unknown, Context>(), ({ context }) => context.awsRequestId)
  .otherwise(unmatched);

expectTypeOf(toFetch(routes)).returns.toEqualTypeOf<Promise<Response>>();
expectTypeOf(toFetch(routes, { sync: true })).returns.toEqualTypeOf<Response | Promise<Response>>();

export const handlers: [
  APIGatewayProxyHandler,
  APIGatewayProxyHandlerV2,
  LambdaFunctionURLHandler,
  ALBHandler,
] = [toLambda(routes), toLambda(routes), toLambda(routes), toLambda(routes)];

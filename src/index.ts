export { pipe } from "fp-ts/lib/function.js";
export { isMatching, NonExhaustiveError } from "ts-pattern";
export type { FilterDescription } from "./pattern/guard.js";
export {
  ANY,
  type AnyMethod,
  DELETE,
  GET,
  HEAD,
  type MethodPattern,
  method,
  OPTIONS,
  PATCH,
  POST,
  PUT,
  TRACE,
} from "./pattern/method.js";
export { param, rest, segment } from "./pattern/param.js";
export type { Param, Rest, Segment } from "./pattern/part.js";
export { path } from "./pattern/path.js";
export type { Phantom } from "./pattern/phantom.js";
export type { Path } from "./pattern/subject.js";
export { template } from "./pattern/template.js";
export type { PathPattern } from "./pattern/types.js";
export { toFetch } from "./runtime/adapters/fetch.js";
export { mountFetch } from "./runtime/adapters/mount-fetch.js";
export { filter, filterAsync, not } from "./runtime/filter/algebra/custom.js";
export { Filter } from "./runtime/filter/algebra/filter.js";
export { given, givenAsync } from "./runtime/filter/algebra/given.js";
export { accepts, negotiate } from "./runtime/filter/built-in/accepts.js";
export { apiKey } from "./runtime/filter/built-in/api-key.js";
export { basic, bearer } from "./runtime/filter/built-in/auth.js";
export { body } from "./runtime/filter/built-in/body.js";
export { clientAddress } from "./runtime/filter/built-in/client-address.js";
export { contentType } from "./runtime/filter/built-in/content-type.js";
export { cookie } from "./runtime/filter/built-in/cookie.js";
export type { Field, QueryField } from "./runtime/filter/built-in/field-types.js";
export { header } from "./runtime/filter/built-in/header.js";
export { host } from "./runtime/filter/built-in/host.js";
export type { PlatformFilter } from "./runtime/filter/built-in/platform-filter.js";
export type { ProxyOptions } from "./runtime/filter/built-in/proxies.js";
export { query } from "./runtime/filter/built-in/query.js";
export { type Setting, setting } from "./runtime/filter/built-in/setting.js";
export { type SignedCookie, signedCookie } from "./runtime/filter/built-in/signed-cookie.js";
export type { Auth } from "./runtime/filter/built-in/verifier.js";
export { type WorkerContext, worker } from "./runtime/filter/built-in/worker.js";
export type { Nested } from "./runtime/filter/parse/nest.js";
export type { OutputOf, Schema } from "./runtime/filter/schema/schema.js";
export { type FieldError, type Rejection, reject } from "./runtime/http/rejection.js";
export type { Answer } from "./runtime/http/reply/answer.js";
export { attachment } from "./runtime/http/reply/attachment.js";
export { json, type ReplyInit, redirect, stream, text, withHeaders } from "./runtime/http/reply/builders.js";
export type { AnyContents, FromCase, Like, Sent, Undeclared } from "./runtime/http/reply/contents.js";
export { html } from "./runtime/http/reply/html.js";
export { answerOf, type Reply, type Routes } from "./runtime/http/reply/reply.js";
export { type CookieOptions, clearCookie, setCookie } from "./runtime/http/reply/set-cookie.js";
export type { Limits, Options } from "./runtime/http/request/options.js";
export type { Req } from "./runtime/http/request/req.js";
export { request } from "./runtime/http/request/request.js";
export type { ServerEvent } from "./runtime/http/sse/event-text.js";
export { sse } from "./runtime/http/sse/sse.js";
export { documented } from "./runtime/match/documented.js";
export { match } from "./runtime/match/match.js";
export { matchedRoute } from "./runtime/match/matched-route.js";
export { merge } from "./runtime/match/merge.js";
export { mount } from "./runtime/match/mount.js";
export { P } from "./runtime/match/patterns.js";
export { returns } from "./runtime/match/returns.js";
export { router } from "./runtime/match/router.js";
export type { Cases, Conflict, Found, Router, RouterBuilder } from "./runtime/match/types.js";
export { unmatched } from "./runtime/match/unmatched.js";
export { compress } from "./runtime/middleware/compress.js";
export { conditional } from "./runtime/middleware/conditional.js";
export { type CorsOptions, cors } from "./runtime/middleware/cors.js";
export { type CsrfOptions, csrf } from "./runtime/middleware/csrf.js";
export { type LogEntry, logger } from "./runtime/middleware/logger.js";
export { type Middleware, mapAnswer, middleware } from "./runtime/middleware/middleware.js";
export { provide } from "./runtime/middleware/provide.js";
export { recover } from "./runtime/middleware/recover.js";
export { requestId } from "./runtime/middleware/request-id.js";
export { secureHeaders } from "./runtime/middleware/secure-headers.js";
export { timeout } from "./runtime/middleware/timeout.js";
export { trustProxy } from "./runtime/middleware/trust-proxy.js";
export { href } from "./runtime/named/href.js";
export { named } from "./runtime/named/named.js";
export { redirectTo } from "./runtime/named/redirect.js";
export { under } from "./runtime/named/routes.js";
export type { Named, Redirect, Under } from "./runtime/named/types.js";
export { bunWebSocket } from "./runtime/websocket/bun.js";
export type { ServerSocket, WebSocketOptions } from "./runtime/websocket/options.js";
export { websocket } from "./runtime/websocket/websocket.js";

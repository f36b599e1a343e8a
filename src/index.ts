export { pipe } from "fp-ts/lib/function.js";
export { isMatching, NonExhaustiveError, P } from "ts-pattern";
export { toFetch } from "./adapter/fetch.js";
export { mountFetch } from "./adapter/mount-fetch.js";
export { accepts } from "./filter/accepts.js";
export { basic, bearer } from "./filter/auth.js";
export { body } from "./filter/body.js";
export { clientAddress } from "./filter/client-address.js";
export { contentType } from "./filter/content-type.js";
export { cookie } from "./filter/cookie.js";
export { filter, filterAsync, not } from "./filter/custom.js";
export type { Field, QueryField } from "./filter/field.js";
export { Filter } from "./filter/filter.js";
export { header } from "./filter/header.js";
export { host } from "./filter/host.js";
export type { Nested } from "./filter/nest.js";
export { query } from "./filter/query.js";
export { type Setting, setting } from "./filter/setting.js";
export { type SignedCookie, signedCookie } from "./filter/signed-cookie.js";
export type { Answer } from "./http/answer.js";
export type { ServerEvent } from "./http/event-text.js";
export { html } from "./http/html.js";
export type { Limits, Options } from "./http/options.js";
export { type FieldError, type Rejection, reject } from "./http/rejection.js";
export { json, type ReplyInit, redirect, stream, text, withHeaders } from "./http/replies.js";
export { answerOf, type Reply, type Routes } from "./http/reply.js";
export type { Req } from "./http/req.js";
export { request } from "./http/request.js";
export { type CookieOptions, clearCookie, setCookie } from "./http/set-cookie.js";
export { sse } from "./http/sse.js";
export { match } from "./match/expression.js";
export { merge } from "./match/merge.js";
export { mount } from "./match/mount.js";
export { router } from "./match/router.js";
export type { Cases, Conflict, Found, Router, RouterBuilder } from "./match/types.js";
export { unmatched } from "./match/unmatched.js";
export { compress } from "./middleware/compress.js";
export { conditional } from "./middleware/conditional.js";
export { type CorsOptions, cors } from "./middleware/cors.js";
export { type LogEntry, logger } from "./middleware/logger.js";
export { type Middleware, mapAnswer, middleware } from "./middleware/middleware.js";
export { provide } from "./middleware/provide.js";
export { recover } from "./middleware/recover.js";
export { requestId } from "./middleware/request-id.js";
export { secureHeaders } from "./middleware/secure-headers.js";
export { timeout } from "./middleware/timeout.js";
export { href } from "./named/href.js";
export { named } from "./named/named.js";
export { redirectTo } from "./named/redirect.js";
export { under } from "./named/routes.js";
export type { Named, Redirect, Under } from "./named/types.js";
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
export type { Path } from "./pattern/subject.js";
export { template } from "./pattern/template.js";
export type { PathPattern } from "./pattern/types.js";

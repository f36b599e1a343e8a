/** What a handler may do with a request. */
export type Conduct =
  /** It calls `next()`. */
  | "passes"
  /** It calls `next("route")`, or `next("router")`. */
  | "leaves route"
  | "leaves router"
  /** It changes the request's URL or method. */
  | "rewrites"
  /** It answers with something other than an error or a redirect. */
  | "serves";

/** What a parameter of a handler stands for. */
export type Role = "request" | "response" | "context" | "next" | "error";

/** How a framework calls handlers. */
export interface Convention {
  readonly roles: readonly Role[];
  /** Whether `next(value)` means something other than `next()`. */
  readonly readsArgument: boolean;
  /** Whether a handler passes a request on by resolving to "next" or "route", as in express-promise-router. */
  readonly readsResult?: boolean;
}

/** Middleware that is known never to call `next("route")`. */
const ORDINARY =
  /^(?:express(?:-(?:session|validator|rate-limit|slow-down|jwt|basic-auth|fileupload|openid-connect|oauth2-jwt-bearer|winston))?|body-parser|cookie-(?:parser|session)|compression|cors|helmet|morgan|multer|passport|celebrate|csurf|csrf-csrf|lusca|hpp|nocache|pino-http|serve-(?:static|favicon|index)|connect-(?:ensure-login|flash|timeout|multiparty)|swagger-ui-express|response-time|@clerk\/express)(?:\/|$)/;

export const isOrdinaryMiddleware = (origin: string | undefined): boolean => ORDINARY.test(origin ?? "");

/** What a function that cannot be read may do, by the package that it comes from. */
export const conductOfUnread = (origin: string | undefined): Conduct[] => {
  if (isOrdinaryMiddleware(origin)) return ["passes"];
  const rewrites =
    /rewrit|overrid|fallback|history|modify|i18n|locale|version|slash|^(?:vite|next|nuxt)$/.test(
      origin ?? "",
    );
  return rewrites ? ["passes", "leaves route", "rewrites"] : ["passes", "leaves route"];
};

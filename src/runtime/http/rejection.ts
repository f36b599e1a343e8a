import { BRAND, brand, isUnmarked } from "../../pattern/brand.js";

/**
 * One field at fault, as the problem document lists it.
 * @example reject(409, "Taken", { errors: [{ in: "body", field: "plate", detail: "is taken" }] })
 */
export interface FieldError {
  readonly in: "path" | "query" | "header" | "cookie" | "body";
  /** Nested fields are joined by dots, as in `owner.name` or `tags.0`. */
  readonly field: string;
  readonly detail: string;
}

export interface RejectionInit {
  readonly errors?: readonly FieldError[];
  readonly headers?: Readonly<Record<string, string>>;
  /** What was thrown, for a 500. It is never sent. */
  readonly cause?: unknown;
}

/**
 * Why a request was refused. As a reply it is sent as an RFC 9457 problem document.
 * @example const denied: Rejection = reject(403);
 */
export class Rejection {
  /** For types only: a plain object of the same shape is no reply. */
  declare readonly "~rejection": true;
  declare readonly status: number;
  declare readonly detail: string | undefined;
  declare readonly errors: readonly FieldError[];
  declare readonly headers: Readonly<Record<string, string>>;
  declare readonly cause: unknown;

  constructor(status: number, detail?: string, init?: RejectionInit) {
    this.status = status;
    this.detail = detail;
    this.errors = init?.errors ?? [];
    this.headers = init?.headers ?? {};
    this.cause = init?.cause;
  }

  static {
    brand(
      Rejection,
      "rejection",
      (value) =>
        value?.[BRAND] === "rejection" || value?.[BRAND] === "miss" || isUnmarked(value, "errors", "detail"),
    );
  }
}

/**
 * A rejection, for a filter to fail with or a handler to return.
 * @example reject(403, "Only the owner may delete a car")
 */
export const reject = (status: number, detail?: string, init?: RejectionInit): Rejection => {
  if (!Number.isInteger(status) || status < 400 || status > 599) {
    throw new RangeError(`reject() takes a status from 400 to 599, not ${status}`);
  }
  return new Rejection(status, detail, init);
};

/** Carries a rejection out of code that can only throw, such as `req.json()`. */
export class RejectionError extends Error {
  declare readonly rejection: Rejection;

  constructor(rejection: Rejection) {
    super(rejection.detail ?? `The request was refused with status ${rejection.status}`);
    this.rejection = rejection;
  }

  static {
    brand(RejectionError, "rejection-error", (value) => value?.[BRAND] === "rejection-error");
  }
}

export const rejectionError = (status: number, detail: string, init?: RejectionInit): RejectionError =>
  new RejectionError(new Rejection(status, detail, init));

const weightOf = ({ status }: Rejection): number =>
  status === 404 ? 0 : status === 406 || status === 415 ? 1 : 2;

/** The more telling of two guards' rejections. A tie goes to the earlier. */
export const better = (earlier: Rejection | undefined, later: Rejection): Rejection =>
  earlier && weightOf(earlier) >= weightOf(later) ? earlier : later;

/** What `unmatched` answers. `merge` and host servers go on after a miss, and after no other reply. */
export class Miss extends Rejection {
  /** Set where some case matched method and path, and its guard refused. */
  declare readonly refused: Rejection | undefined;
  /** The methods of the cases that matched the path alone. */
  declare readonly allow: readonly string[];

  constructor(method: string, refused: Rejection | undefined, allow: readonly string[]) {
    if (refused) super(refused.status, refused.detail, refused);
    else if (allow.length === 0) super(404);
    else super(method === "OPTIONS" ? 204 : 405, undefined, { headers: { allow: allow.join(", ") } });
    this.refused = refused;
    this.allow = allow;
  }

  static {
    brand(Miss, "miss", (value) => value?.[BRAND] === "miss");
  }
}

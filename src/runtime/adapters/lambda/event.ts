type Single = Readonly<Record<string, string | undefined>> | null | undefined;
type Multiple = Readonly<Record<string, readonly string[] | undefined>> | null | undefined;

/**
 * As much as is read of an event from API Gateway (payload format 1.0 or 2.0), a function URL or a load balancer.
 * @example const event: LambdaEvent = { httpMethod: "GET", path: "/cars/7" };
 */
export interface LambdaEvent {
  readonly version?: string;
  readonly httpMethod?: string;
  readonly path?: string;
  readonly rawPath?: string;
  readonly rawQueryString?: string;
  readonly queryStringParameters?: Single;
  readonly multiValueQueryStringParameters?: Multiple;
  readonly headers?: Single;
  readonly multiValueHeaders?: Multiple;
  readonly cookies?: readonly string[] | null;
  readonly body?: string | null;
  readonly isBase64Encoded?: boolean;
  readonly requestContext?: {
    readonly elb?: object;
    readonly domainName?: string;
    readonly http?: { readonly method: string; readonly sourceIp?: string };
    readonly identity?: { readonly sourceIp?: string };
  };
}

export type Format = "2.0" | "1.0" | "balancer";

export const formatOf = (event: LambdaEvent): Format => {
  const context = event?.requestContext;
  if (typeof event?.rawPath === "string" && typeof context?.http?.method === "string") return "2.0";
  if (typeof event?.path === "string" && typeof event.httpMethod === "string") {
    return context?.elb ? "balancer" : "1.0";
  }
  throw new TypeError(
    "toLambda() takes HTTP events: those of API Gateway, a function URL or a load balancer",
  );
};

/** Every pair of a field that may come in both forms, where the single form has only the last value. */
export const pairsOf = (single: Single, multiple: Multiple): [string, string][] =>
  Object.entries({ ...single, ...multiple }).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): [string, string] => [name, value]),
  );

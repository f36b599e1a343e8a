import { saysYes } from "../filter/algebra/predicate.js";
import type { Req } from "../http/request/req.js";

export type OriginTest = (origin: string, req: Req) => boolean;

const checkOrigin = (origin: string, caller: string): void => {
  // Apps have schemes of their own, such as capacitor://localhost, for which URL has no origin.
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.host && origin === `${url.protocol}//${url.host}` && !origin.includes("*")) return;
  throw new TypeError(
    `${JSON.stringify(origin)} is not an origin as browsers send it, such as "https://app.example.com": ` +
      `no path, default port or wildcard. For a family of origins, give ${caller} a function`,
  );
};

/** The test for one origin, a list of them, or those for which a function says yes. */
export const originTest = (origins: string | readonly string[] | OriginTest, caller: string): OriginTest => {
  if (typeof origins === "function") {
    const subject = `The origins test of ${caller}`;
    return (origin, req) => saysYes(origins(origin, req), subject);
  }
  const list = [origins].flat();
  for (const origin of list) checkOrigin(origin, caller);
  return (origin) => list.includes(origin);
};

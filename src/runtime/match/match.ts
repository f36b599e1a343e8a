import { match as tsMatch } from "ts-pattern";
import { isReq } from "../http/request/internal-req.js";
import { probeOf } from "../http/request/probe.js";
import type { Req } from "../http/request/req.js";
import type { HasName, IfParsed, MatchByName } from "./by-name.js";
import { Expression } from "./expression.js";
import type { Match } from "./types.js";

/**
 * Matches a request against cases, in order. Any other value is handed to ts-pattern's `match`. Inside a mount,
 * `match<Outer>(req)` tells the compiler which values a `given` filter will see.
 * @example
 * match(req)
 *   .with([GET, path("cars", param.int("carId"))], ({ carId }) => json(findCar(carId)))
 *   .with(P._, unmatched)
 *   .exhaustive()
 */
export function match<Outer = unknown>(req: Req): Match<Outer>;
export function match<const Input extends HasName>(
  parsed: Input & NoInfer<IfParsed<Input>>,
): MatchByName<Input>;
export function match<const Input>(value: Input): ReturnType<typeof tsMatch<Input>>;
export function match(input: unknown): unknown {
  return probeOf(input)?.match() ?? (isReq(input) ? new Expression(input) : tsMatch(input));
}

import type { Either } from "fp-ts/lib/Either.js";
import { P } from "ts-pattern";
import { left, right } from "../fp.js";
import { internalReq } from "../http/request/internal-req.js";
import { type ChainCall, probeOf } from "../http/request/probe.js";
import { type Case, caseOf, takingRequest } from "./case.js";
import { checkNoneHidden } from "./conflicts/hidden-cases.js";
import { bySpecificity, conflictsIn } from "./conflicts/ties.js";
import { find } from "./find.js";
import { withRole } from "./role.js";
import { Table } from "./table.js";
import { entryOf } from "./tree/entry.js";
import type { Conflict, RouterBuilder } from "./types.js";

class Builder {
  readonly #cases: Case[] = [];
  /** The same as they were written, for a description. */
  readonly #calls: ChainCall[] = [];
  readonly #orderFree: boolean;

  constructor(orderFree: boolean) {
    this.#orderFree = orderFree;
  }

  with(...args: unknown[]): this {
    this.#cases.push(caseOf(args));
    this.#calls.push(["with", args]);
    return this;
  }

  when(guard: unknown, handler: unknown): this {
    this.#cases.push(caseOf([P._, guard, takingRequest(handler, guard)]));
    this.#calls.push(["when", [guard, handler]]);
    return this;
  }

  returnType(): this {
    return this;
  }

  narrow(): this {
    return this;
  }

  /** `last` is the handler of `otherwise`, which is no case: it may be hidden, and `find` passes over it. */
  #close(last?: unknown): Either<readonly Conflict[], unknown> {
    const written = this.#cases.length;
    const cases = last === undefined ? this.#cases : [...this.#cases, caseOf([P._, takingRequest(last)])];
    const entries = cases.flatMap(({ patterns }, index) =>
      patterns.map((pattern) => entryOf(pattern, index)),
    );
    const table = new Table(this.#orderFree ? bySpecificity(entries) : entries, cases, this.#orderFree);
    if (this.#orderFree) {
      const conflicts = conflictsIn(table, written);
      if (conflicts.length > 0) return left(conflicts);
    } else checkNoneHidden(table, written);

    const calls: ChainCall[] = [...this.#calls, ["exhaustive", [last]]];
    const routes = (req: unknown, outer: unknown): unknown =>
      probeOf(req)?.router(calls, table.final) ?? table.dispatch(internalReq(req), outer);
    const { tree } = table;
    routes.find = (method: string, pathname: string): unknown => find(tree, written, method, pathname);
    return right(withRole(routes, { kind: "routes", routes }));
  }

  either(): Either<readonly Conflict[], unknown> {
    return this.#close();
  }

  exhaustive(unexpected?: unknown): unknown {
    const closed = this.#close(unexpected);
    if (closed._tag === "Right") return closed.right;
    const list = closed.left.map(({ message }) => message).join("; ");
    throw new Error(`router(): ${list}. Make one more specific, or remove it`);
  }

  otherwise(handler: unknown): unknown {
    return this.exhaustive(handler ?? null);
  }

  run(): unknown {
    return this.exhaustive();
  }
}

/**
 * The cases of a `match` without the request, built once into a decision tree. A handler gets the values
 * of the mounts around it, `Outer`, as its third argument. With `order: "specific"` the most specific case
 * wins, whatever the order of writing.
 * @example
 * const routes = router()
 *   .with([GET, path("cars", param.int("carId"))], ({ carId }) => json(findCar(carId)))
 *   .with(P._, unmatched)
 *   .exhaustive();
 */
export function router<Outer = unknown>(options?: { readonly order?: "written" }): RouterBuilder<Outer>;
export function router<Outer = unknown>(options: { readonly order: "specific" }): RouterBuilder<Outer, true>;
export function router({ order = "written" }: { readonly order?: string } = {}): unknown {
  if (order !== "written" && order !== "specific") {
    throw new TypeError(`router() takes the order "written" or "specific", not ${JSON.stringify(order)}`);
  }
  return new Builder(order === "specific");
}

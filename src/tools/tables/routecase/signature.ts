import type { Routes } from "../../analysis/table/model.js";
import { columnsOf } from "../../analysis/table/show.js";
import type { Place } from "../place.js";

/** Gives the same text for two readings of the same routes, as when they are served in two ways. */
export class Signatures {
  readonly #numbers = new Map<unknown, number>();
  readonly #known = new Map<Routes<Place>, string>();

  #numberOf(thing: unknown): number {
    if (!this.#numbers.has(thing)) this.#numbers.set(thing, this.#numbers.size);
    return this.#numbers.get(thing) as number;
  }

  of(routes: Routes<Place>): string {
    if (!this.#known.has(routes)) {
      const parts =
        routes.kind === "merge"
          ? routes.members.map((member) => this.of(member))
          : routes.cases.map(({ at, patterns, guard, handler, when }) => [
              this.#numberOf(at.node),
              patterns.map((pattern) => columnsOf(pattern, [])),
              guard &&
                (guard.kind === "custom" && !guard.facts?.identity
                  ? "own"
                  : this.#numberOf(guard.facts?.identity ?? guard)),
              when !== undefined,
              handler.kind === "routes" ? this.of(handler.routes) : handler.kind,
            ]);
      this.#known.set(routes, `${routes.kind} ${this.#numberOf(JSON.stringify(parts))}`);
    }
    return this.#known.get(routes) as string;
  }
}

import { match } from "ts-pattern";
import type {
  CaseDescription,
  HandlerDescription,
  PatternDescription,
  RouteDescription,
  RoutesDescription,
  TableDescription,
  Unseen,
} from "../../../pattern/table.js";
import {
  type Case,
  EVERYTHING,
  type Handler,
  type Pattern,
  type Routes,
  type Table,
  UNKNOWN,
} from "../../analysis/table/model.js";
import { columnsOf } from "../../analysis/table/show.js";
import { guardReader } from "./guard.js";

/** Where a case stands among running routes, which have no lines. Both numbers count from 1. */
export interface Position {
  /** Tables are numbered in the order in which a request could meet them. */
  readonly table: number;
  readonly case: number;
  /** Its name in a `named` table. */
  readonly name?: string;
}

const routeOf = ({ methods, parts }: RouteDescription): Pattern => ({
  kind: "route",
  method: methods ? { kind: "methods", names: methods } : EVERYTHING,
  path: { kind: "path", parts },
});

const patternOf = (pattern: PatternDescription): Pattern =>
  match<PatternDescription, Pattern>(pattern)
    .with({ kind: "anything" }, () => EVERYTHING)
    .with({ kind: "route" }, routeOf)
    .with({ kind: "foreign" }, (foreign) => ({ kind: "all", items: [routeOf(foreign), UNKNOWN] }))
    .exhaustive();

const UNSURE = { kind: "unsure" } as const;

/** Turns the description of running routes into the analysis's model. */
export class RunningTables {
  /** What could not be seen, and the case that it stands for. */
  readonly unseen: { readonly at: Position; readonly message: string }[] = [];
  /** The routes that unseen code was seen to call. Any request may reach them. */
  readonly detached: Routes<Position>[] = [];
  /** Set once a handler or middleware is met that may or may not answer `unmatched`. */
  doubted = false;
  readonly #trusting: boolean;
  readonly #guardOf = guardReader();
  readonly #positions = new Map<unknown, Map<string, Position[]>>();
  #tables = 0;

  /** With `trusting`, no handler or middleware of the user's is taken to answer `unmatched`. */
  constructor(trusting: boolean) {
    this.#trusting = trusting;
  }

  routes(described: RoutesDescription): Routes<Position> {
    return match<RoutesDescription, Routes<Position>>(described)
      .with({ kind: "table" }, (table) => this.#table(table))
      .with({ kind: "merge" }, ({ members }) => ({
        kind: "merge",
        members: members.map((each) => this.routes(each)),
      }))
      .with({ kind: "middleware" }, ({ inner, builtIn }) =>
        builtIn || !this.#doubt() ? this.routes(inner) : behindMiddleware(this.routes(inner)),
      )
      .with({ kind: "unseen" }, (unseen) => {
        const at = { table: ++this.#tables, case: 1 };
        const handler = this.#unseen(unseen, at);
        const cases = [{ at, patterns: [UNKNOWN], guard: undefined, handler, implicit: true } as const];
        return { kind: "table", cases, order: "written" };
      })
      .exhaustive();
  }

  #doubt(): boolean {
    this.doubted = true;
    return !this.#trusting;
  }

  #unseen({ message, inside }: Unseen, at: Position): Handler<Position> {
    this.unseen.push({ at, message });
    for (const routes of inside) this.detached.push(this.routes(routes));
    return UNSURE;
  }

  /** The same positions for one router wherever it is mounted, since a case is dead only if it is so in all. */
  #positionsOf({ owner, cases }: TableDescription): Position[] {
    const shown = cases.map(({ patterns }) => patterns.map((each) => columnsOf(patternOf(each), [])));
    const [outline, known] = [
      JSON.stringify(shown),
      this.#positions.get(owner) ?? new Map<string, Position[]>(),
    ];
    if (owner !== undefined) this.#positions.set(owner, known);
    if (!known.has(outline)) {
      const table = ++this.#tables;
      known.set(
        outline,
        [...cases, undefined].map((each, index) => ({
          table,
          case: index + 1,
          ...(each?.name !== undefined && { name: each.name }),
        })),
      );
    }
    return known.get(outline) as Position[];
  }

  #table(table: TableDescription): Table<Position> {
    const positions = this.#positionsOf(table);
    const cases = table.cases.map((each, index) => this.#case(each, positions[index] as Position));
    return { kind: "table", cases, order: table.order, throwsAt: positions.at(-1) };
  }

  #case({ patterns, guard, handler, implicit }: CaseDescription, at: Position): Case<Position> {
    const isForeign = patterns.some(({ kind }) => kind === "foreign");
    return {
      at,
      patterns: patterns.map(patternOf),
      guard: guard && this.#guardOf(guard),
      handler: this.#handler(handler, at),
      implicit,
      unread: isForeign ? "A combinator of ts-pattern's cannot be looked into while it runs" : undefined,
      advice: "Write it with method(...), param.oneOf(...) or several patterns",
    };
  }

  #handler(handler: HandlerDescription, at: Position): Handler<Position> {
    return match<HandlerDescription, Handler<Position>>(handler)
      .with({ kind: "function" }, ({ mayMiss, refuses = false }) =>
        mayMiss && this.#doubt() ? UNSURE : { kind: "final", refuses: () => refuses },
      )
      .with({ kind: "unmatched" }, (unmatched) => unmatched)
      .with({ kind: "routes" }, ({ routes, consumes }) => ({
        kind: "routes",
        routes: this.routes(routes),
        consumes,
      }))
      .with({ kind: "unseen" }, (unseen) => this.#unseen(unseen, at))
      .exhaustive();
  }
}

/** Middleware of the user's may answer `unmatched` in place of its routes, for any requests. */
const behindMiddleware = (routes: Routes<Position>): Table<Position> => {
  const common = {
    at: { table: 0, case: 0 },
    patterns: [EVERYTHING],
    guard: undefined,
    implicit: true,
  } as const;
  const cases: Case<Position>[] = [
    { ...common, guard: { kind: "custom" }, handler: { kind: "routes", routes, consumes: false } },
    { ...common, handler: { kind: "unmatched" } },
  ];
  return { kind: "table", cases, order: "written" };
};

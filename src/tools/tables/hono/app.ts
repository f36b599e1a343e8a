import { pathText } from "../registration/holes.js";
import { distribute, written } from "../registration/interpreter/choices.js";
import { callUnknown, lose } from "../registration/interpreter/escape.js";
import type { Machine } from "../registration/interpreter/machine.js";
import { concatenate } from "../registration/interpreter/operators.js";
import {
  Expression,
  type Host,
  Instance,
  isCallable,
  List,
  Native,
  optionsOf,
  Spread,
  Template,
  Unknown,
  type Value,
} from "../registration/interpreter/values.js";
import { flatArguments, registration } from "../registration/router.js";
import { type HonoTable, joinPaths } from "./table.js";

const VERBS = /^(?:get|post|put|delete|options|patch|query|all)$/;

/** Whether the first argument of a call is a handler. One that is unknown is, if it is alone or a package's. */
const isHandler = (args: readonly Value[]): boolean =>
  optionsOf(args[0]).every(
    (first) =>
      isCallable(first) ||
      first instanceof Spread ||
      (first instanceof Unknown && (args.length === 1 || /hono/.test(first.origin ?? ""))),
  );

/** One Hono object. It records the calls that are made on it. */
export class HonoApp implements Host {
  readonly table: HonoTable;
  readonly #machine: Machine;
  readonly #object: Instance;
  readonly #base: string;
  readonly #others = new Unknown("hono");
  /** The path of the last call, for one that gives none. */
  #path: Value = "/";

  constructor(machine: Machine, object: Instance, table: HonoTable, base = "/") {
    this.#machine = machine;
    this.#object = object;
    this.table = table;
    this.#base = base;
    object.host = this;
  }

  escape(how?: "by name"): void {
    this.table.escape(how);
    if (!how) this.#path = new Unknown();
  }

  #add(
    kind: "route" | "middleware",
    methods: readonly string[] | undefined,
    paths: Value,
    args: readonly Value[],
  ): void {
    const machine = this.#machine;
    const handlers = flatArguments(args);
    distribute(machine, paths, (path) => {
      const items = flatArguments([path]);
      const lists = items.some(({ when }) => when.length > 0) ? items.map((item) => [item]) : [items];
      for (const list of lists) {
        machine.under(list[0]?.when ?? [], () =>
          this.table.entries.push({
            ...registration(machine, this.table),
            base: this.#base,
            kind,
            methods,
            paths: list.map(({ value }) => pathText(value)),
            handlers,
          }),
        );
      }
      return undefined;
    });
  }

  #remember(path: Value): void {
    this.#path = written(this.#machine, this.#object.home, path, this.#path);
  }

  #verb(key: string, args: readonly Value[]): void {
    const methods = key === "all" || key === "use" ? undefined : [key.toUpperCase()];
    const kind = key === "use" ? "middleware" : "route";
    // Hono takes a list or a RegExp for a handler, which then fails on every request.
    if (args[0] instanceof Expression || (args[0] instanceof List && !(args[0] instanceof Spread))) return;
    const bare = isHandler(args);
    const path = bare ? (key === "use" ? "*" : this.#path) : args[0];
    this.#remember(path);
    if (bare || args.length > 1) this.#add(kind, methods, path, bare ? args : args.slice(1));
  }

  #on([methods, paths, ...handlers]: readonly Value[]): void {
    const machine = this.#machine;
    const names = flatArguments([methods]).map(({ value, when }) =>
      typeof value === "string" && when.length === 0 ? value.toUpperCase() : undefined,
    );
    this.#remember(flatArguments([paths]).at(-1)?.value);
    if (names.every((name) => name !== undefined))
      this.#add("route", names.includes("ALL") ? undefined : names, paths, handlers);
    else machine.under([machine.facts.fresh()], () => this.#add("route", undefined, paths, handlers));
  }

  /** `openapi(route, handler, hook)` of @hono/zod-openapi. */
  #openapi([route, handler]: readonly Value[]): void {
    const machine = this.#machine;
    const path = machine.member(route, "path");
    const pieces = path instanceof Template ? path.pieces : [path];
    const converted = concatenate(
      pieces.map((piece) => (typeof piece === "string" ? piece.replace(/\/\{(.+?)\}/g, "/:$1") : piece)),
    );
    this.#on([machine.member(route, "method"), converted, handler]);
  }

  #copy([paths, apps]: readonly Value[]): void {
    const machine = this.#machine;
    distribute(machine, paths, (path) =>
      distribute(machine, apps, (app) => {
        if (!(app instanceof Instance && app.host instanceof HonoApp)) return void lose(machine, app);
        const { table } = app.host;
        const base = joinPaths(this.#base, pathText(path));
        this.table.entries.push({
          ...registration(machine, this.table),
          base,
          kind: "copy",
          table,
          count: table.entries.length,
        });
        return undefined;
      }),
    );
  }

  member(key: string): Value {
    const machine = this.#machine;
    const chaining = (run: (args: readonly Value[]) => unknown) =>
      new Native((args) => {
        run(args);
        return this.#object;
      }, true);
    if (VERBS.test(key) || key === "use") return chaining((args) => this.#verb(key, args));
    if (key === "on") return chaining((args) => this.#on(args));
    if (key === "openapi") return chaining((args) => this.#openapi(args));
    if (key === "route") return chaining((args) => this.#copy(args));
    if (/^(?:mount|onError|notFound|doc(?:31)?)$/.test(key))
      return chaining((args) => callUnknown(machine, args));
    if (key === "basePath") {
      return new Native(([path]) => {
        const view = new Instance(machine.when);
        new HonoApp(machine, view, this.table, joinPaths(this.#base, pathText(path)));
        return view;
      });
    }
    if (/^(?:fetch|request|fire)$/.test(key)) this.table.escape();
    return /^(?:fetch|request|fire|routes|router|getPath|openAPIRegistry|getOpenAPI\w+)$/.test(key)
      ? this.#others.member(key)
      : undefined;
  }
}

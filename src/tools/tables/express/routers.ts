import { METHODS } from "node:http";
import { isOrdinaryMiddleware } from "../registration/handlers/conduct.js";
import { distribute } from "../registration/interpreter/choices.js";
import { callUnknown } from "../registration/interpreter/escape.js";
import type { Machine } from "../registration/interpreter/machine.js";
import {
  Choice,
  type Host,
  Instance,
  isCallable,
  List,
  Native,
  optionsOf,
  Unknown,
  type Value,
} from "../registration/interpreter/values.js";
import { flatArguments, Router, registration } from "../registration/router.js";
import type { Entry, MethodCall, Options, Version } from "./entries.js";
import { layerList } from "./layer-list.js";
import { Settings } from "./settings.js";

const VERBS = new Map<string, string | undefined>([
  ...[...METHODS, "QUERY"].map((method) => [method.toLowerCase(), method] as const),
  ["del", "DELETE"],
  ["all", undefined],
]);

/** Whether the first argument of `use` is a handler. One that is unknown may be a path. */
const isHandler = (value: Value): boolean =>
  optionsOf(value).every((option) =>
    option instanceof List
      ? option.items.length > 0 && isHandler(option.items[0]?.value)
      : option === undefined ||
        isCallable(option) ||
        (option instanceof Unknown && isOrdinaryMiddleware(option.origin)),
  );

/** What `express()` and `express.Router()` make. It records the calls that are made on it. */
export class ExpressRouter extends Router implements Host {
  readonly object: Native;
  readonly entries: Entry[] = [];
  readonly params: { readonly name: Value; readonly callback: Value }[] = [];
  readonly version: Version | undefined;
  readonly isApp: boolean;
  /** An app fixes them when its first route or middleware is added. */
  options: Options | undefined;
  /** Whether the program changes the list of layers itself. */
  edited = false;
  readonly #machine: Machine;
  readonly #settings: Settings;
  readonly #others = new Unknown("express");

  constructor(machine: Machine, version: Version | undefined, isApp: boolean, options?: Options) {
    super(machine);
    this.#machine = machine;
    this.version = version;
    this.isApp = isApp;
    this.options = options;
    this.#settings = new Settings(machine, () => this.escaped);
    const handle = (args: readonly Value[]): Value => {
      this.escape();
      return callUnknown(machine, args);
    };
    this.object = Object.assign(new Native(handle, true), { host: this, home: machine.when });
  }

  #fixOptions(): void {
    this.options ??= this.#settings.options();
  }

  #set(name: Value, value: Value): Value {
    this.#settings.set(name, value);
    return this.object;
  }

  #add(paths: Value, make: (entry: Omit<Entry, "kind">) => Entry): void {
    this.#fixOptions();
    distribute(
      this.#machine,
      paths,
      (path) =>
        void this.entries.push(
          make({ ...registration(this.#machine, this), path, chosen: paths instanceof Choice }),
        ),
    );
  }

  #route(path: Value): Instance {
    const machine = this.#machine;
    const calls: MethodCall[] = [];
    this.#add(path, (entry) => ({ ...entry, kind: "route", calls }));
    const route = new Instance(machine.when);
    const add = (method: string | undefined) =>
      new Native((args) => {
        const handlers = flatArguments(args);
        for (const { value } of handlers) if (value instanceof Instance) value.host?.escape();
        calls.push({ ...registration(machine, this), method, handlers });
        return route;
      }, true);
    route.host = { member: (key) => (VERBS.has(key) ? add(VERBS.get(key)) : new Unknown()), escape() {} };
    return route;
  }

  #use(args: readonly Value[]): Value {
    const everywhere = args.length < 2 || isHandler(args[0]);
    const handlers = flatArguments(everywhere ? args : args.slice(1));
    this.#add(everywhere ? "/" : args[0], (entry) => ({ ...entry, kind: "use", handlers }));
    for (const value of handlers.flatMap((each) => optionsOf(each.value))) {
      if (this.isApp && value instanceof Instance && value.host instanceof ExpressRouter)
        value.host.#settings.inherit(this.#settings);
    }
    return this.object;
  }

  assigned(key: string): void {
    this.edited ||= /^(?:stack|_?router|handle|strict|caseSensitive)$/.test(key);
  }

  member(key: string): Value {
    const machine = this.#machine;
    const method = (run: Native["run"]) => new Native(run, true);
    if (VERBS.has(key)) {
      return method(([path, ...handlers]) => {
        if (key === "get" && handlers.length === 0) return this.#settings.get(path);
        machine.call(machine.member(this.#route(path), key), undefined, handlers);
        return this.object;
      });
    }
    switch (key) {
      case "use":
        return method((args) => this.#use(args));
      case "route":
        return method(([path]) => this.#route(path));
      case "param":
        return method(([names, callback]) => {
          this.#fixOptions();
          for (const { value: name } of flatArguments([names])) this.params.push({ name, callback });
          return this.object;
        });
      case "set":
        return method((args) =>
          args.length === 1 ? this.#settings.get(args[0]) : this.#set(args[0], args[1]),
        );
      case "enable":
      case "disable":
        return method(([name]) => this.#set(name, key === "enable"));
      case "engine":
      case "on":
        return method((args) => {
          callUnknown(machine, args);
          return this.object;
        });
      case "_router":
      case "router":
        if (key === "router") this.#fixOptions();
        return this.isApp ? this.object : undefined;
      case "stack":
        return layerList(() => this.assigned("stack"));
      case "handle":
      case "listen":
        this.escape();
        return new Unknown();
      case "__esModule":
      case "default":
      case "then":
      case "call":
      case "apply":
      case "bind":
        return undefined;
      default:
        return this.#others.member(key);
    }
  }
}

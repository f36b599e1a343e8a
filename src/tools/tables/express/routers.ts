import { METHODS } from "node:http";
import { isOrdinaryMiddleware } from "../registration/handlers/conduct.js";
import { distribute, truthOf, written } from "../registration/interpreter/choices.js";
import { callUnknown, lose } from "../registration/interpreter/escape.js";
import type { Condition } from "../registration/interpreter/facts.js";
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
import {
  type Argument,
  flatArguments,
  type Registration,
  Router,
  registration,
} from "../registration/router.js";

export type Version = 4 | 5;

/** Each option is on, off, or as a fact decides. */
export interface Options {
  readonly strict: boolean | Condition;
  readonly sensitive: boolean | Condition;
}

export interface MethodCall extends Registration {
  /** `undefined` for `all`. */
  readonly method: string | undefined;
  readonly handlers: readonly Argument[];
}

export type Entry = Registration & {
  readonly path: Value /** Whether the path is one of several that the program chooses from. */;
  readonly chosen: boolean;
} & (
    | { readonly kind: "route"; readonly calls: MethodCall[] }
    | { readonly kind: "use"; readonly handlers: readonly Argument[] }
  );

const VERBS = new Map<string, string | undefined>([
  ...[...METHODS, "QUERY"].map((method) => [method.toLowerCase(), method] as const),
  ["del", "DELETE"],
  ["all", undefined],
]);

const SETTINGS = { strict: "strict routing", sensitive: "case sensitive routing" } as const;
const ONLY_READS = /^(?:forEach|map|flatMap|filter|find\w*|some|every|reduce|slice|length|\d+)$/;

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
  readonly #settings = new Map<string, Value>();
  readonly #others = new Unknown("express");
  #parent: ExpressRouter | undefined;

  constructor(machine: Machine, version: Version | undefined, isApp: boolean, options?: Options) {
    super(machine);
    this.#machine = machine;
    this.version = version;
    this.isApp = isApp;
    this.options = options;
    const handle = (args: readonly Value[]): Value => {
      this.escape();
      return callUnknown(machine, args);
    };
    this.object = Object.assign(new Native(handle, true), { host: this, home: machine.when });
  }

  #setting(name: string): Value {
    if (this.#settings.has(name)) return this.#settings.get(name);
    // Whoever else holds the app may have set it.
    if (this.escaped) return new Unknown();
    return this.#parent && this.#parent !== this && !this.#parent.#descendsFrom(this)
      ? this.#parent.#setting(name)
      : undefined;
  }

  #descendsFrom(other: ExpressRouter, depth = 0): boolean {
    return (
      this.#parent !== undefined &&
      (this.#parent === other || depth > 16 || this.#parent.#descendsFrom(other, depth + 1))
    );
  }

  #set(name: Value, value: Value): Value {
    const known = typeof name === "string";
    for (const each of known ? [name] : Object.values(SETTINGS)) {
      this.#settings.set(
        each,
        written(this.#machine, this.object.home, known ? value : new Unknown(), this.#setting(each)),
      );
    }
    lose(this.#machine, value);
    return this.object;
  }

  #get(name: Value): Value {
    return (
      (typeof name === "string" ? this.#settings.get(name) : undefined) ??
      this.#others.member(`setting ${name}`)
    );
  }

  #fixOptions(): void {
    const option = (name: string) => truthOf(this.#machine, this.#setting(name));
    this.options ??= { strict: option(SETTINGS.strict), sensitive: option(SETTINGS.sensitive) };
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
        value.host.#parent = this;
    }
    return this.object;
  }

  /** `router.stack`, which a program may list but must not change. */
  #stack(): Instance {
    const edit = (): void => {
      this.edited = true;
    };
    const member = (key: string): Value => {
      if (!ONLY_READS.test(key)) edit();
      return new Unknown();
    };
    return Object.assign(new Instance(), { host: { member, escape() {}, assigned: edit } });
  }

  assigned(key: string): void {
    this.edited ||= /^(?:stack|_?router)$/.test(key);
    if (key === "strict" || key === "caseSensitive") this.edited = true;
  }

  member(key: string): Value {
    const machine = this.#machine;
    const method = (run: Native["run"]) => new Native(run, true);
    if (VERBS.has(key)) {
      return method(([path, ...handlers]) => {
        if (key === "get" && handlers.length === 0) return this.#get(path);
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
        return method((args) => (args.length === 1 ? this.#get(args[0]) : this.#set(args[0], args[1])));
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
        return this.#stack();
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

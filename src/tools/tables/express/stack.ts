import { type Conditions, contradict, type Facts, without } from "../registration/interpreter/facts.js";
import type { Site } from "../registration/interpreter/machine.js";
import { Choice, Instance, Unknown, type Value } from "../registration/interpreter/values.js";
import { type Layer, MOST_LAYERS, passingRole, type Reentry } from "../registration/layer.js";
import type { Paths } from "../registration/paths.js";
import { type Argument, isAfter, isCurrent, type Registration } from "../registration/router.js";
import type { Entry, Version } from "./entries.js";
import type { Conducts, Handlers } from "./handlers.js";
import { type PathPattern, patternOf, prefixesOf, type Setup } from "./pattern.js";
import { inside, joined, type Position, TOP } from "./position.js";
import { ExpressRouter } from "./routers.js";
import { flawOf } from "./throwing.js";

export const routerIn = (value: Value): ExpressRouter | undefined =>
  value instanceof Instance && value.host instanceof ExpressRouter ? value.host : undefined;

/** Where the layers of one entry begin, and those of them at which a request can be matched again. */
interface Span {
  readonly entry: Entry;
  readonly start: number;
  readonly reentries: readonly Reentry[];
}

/** Lists the layers of an Express application in the order of trying, through its mounts. */
export class StackBuilder {
  readonly layers: (Layer | Reentry)[] = [];
  /** The routers that were not followed, for the limit on layers. */
  readonly skipped = new Set<ExpressRouter>();
  readonly #facts: Facts;
  readonly #handlers: Handlers;
  readonly #version: Version;

  /** `version` is for routers whose own is not known. */
  constructor(facts: Facts, handlers: Handlers, version: Version) {
    this.#facts = facts;
    this.#handlers = handlers;
    this.#version = version;
  }

  add(router: ExpressRouter, outer: Position = TOP): void {
    if (outer.routers.includes(router) || outer.routers.length > 32 || this.layers.length > MOST_LAYERS) {
      this.skipped.add(router);
      return;
    }
    const facts = this.#facts;
    const setup: Setup = {
      version: router.version ?? this.#version,
      options: router.options ?? { strict: false, sensitive: false },
      facts,
    };
    const given = facts.reduce(router.made.when);
    const conditionsOf = ({ when }: Registration): Conditions => without(facts.reduce(when), given);
    // Grows with each handler that may leave the router, and so skip all that follows in it.
    const staying = [...outer.unskipped];
    const spans: Span[] = [];
    // One that is registered by a callback may really come between any two later layers.
    const reentering: Span[] = [];
    for (const entry of router.entries.filter(isCurrent)) {
      const { length } = this.layers;
      const overtaken = reentering.some((earlier) => !isAfter(entry, earlier.entry)) ? [facts.fresh()] : [];
      const pattern = patternOf(entry.path, setup, entry.kind === "route");
      const skips = this.#params(router, entry, pattern, staying);
      const position: Position = {
        ...outer,
        routers: [...outer.routers, router],
        when: [...outer.when, ...conditionsOf(entry), ...(router.edited ? [facts.fresh()] : [])],
        unskipped: [...staying, ...skips, ...overtaken],
        group: outer.group + entry.unordered + (pattern.unknown && `${outer.shown} ${pattern.unknown}`),
      };
      const flaw = pattern.throws && flawOf(entry, pattern.shown, pattern.throws, setup.version);
      const leaves =
        entry.kind === "route"
          ? this.#route(entry, { ...pattern, throws: flaw }, position, conditionsOf)
          : this.#use(entry, { ...pattern, throws: flaw }, position, setup);
      if (leaves) staying.push(facts.fresh());
      const reentries = this.layers.slice(length).filter((layer) => layer.kind === "reentry");
      spans.push({ entry, start: length, reentries });
      if (reentries.length > 0) reentering.push({ entry, start: length, reentries });
    }
    // And a layer that is registered by a callback may really come after later ones.
    for (const { entry, start } of spans.reverse()) {
      const earlier = reentering.filter(
        (other) => other.entry.step > entry.step && !isAfter(other.entry, entry),
      );
      const [first] = earlier.flatMap(({ reentries }) => reentries);
      if (first) this.layers.splice(start, 0, { ...first, paths: undefined });
    }
  }

  /** The conditions under which no `param` callback skips a layer. */
  #params(
    router: ExpressRouter,
    entry: Entry,
    { shown, unknown }: PathPattern,
    staying: number[],
  ): Conditions {
    return router.params.flatMap(({ name, callback }) => {
      const names: readonly string[] = shown.match(/(?<=[:*<]"?)[\w$]+/g) ?? [];
      if (
        typeof name === "string" &&
        !unknown &&
        !names.includes(name.replace(/^:/, "")) &&
        !/^\d/.test(name)
      )
        return [];
      const conducts = this.#handlers.ofCallback(callback);
      this.#reenter(entry.site, conducts, undefined);
      if (conducts.has("leaves router")) staying.push(this.#facts.fresh());
      return conducts.has("leaves route") ? this.#facts.fresh() : [];
    });
  }

  #reenter(site: Site, conducts: Conducts, paths: Paths | undefined): void {
    const goesOn =
      conducts.has("passes") ||
      conducts.has("leaves route") ||
      conducts.has("leaves router") ||
      conducts.has("resumes");
    if (conducts.has("rewrites") && goesOn)
      this.layers.push({ kind: "reentry", site, cause: "rewrite", paths: undefined });
    else if (conducts.has("resumes"))
      this.layers.push({ kind: "reentry", site, cause: "error handler", paths });
  }

  #push(
    layer: Pick<Layer, "kind" | "site" | "methods" | "role">,
    pattern: PathPattern,
    position: Position,
  ): void {
    const { when, unskipped, group } = position;
    if (contradict(when, when)) return;
    const shown = joined(position.shown, pattern.shown);
    this.layers.push({
      ...layer,
      written: `${layer.methods?.[0]} ${pattern.shown}`,
      shown: layer.kind === "route" || shown.endsWith("*") ? shown : joined(shown, "/*"),
      paths: position.outward(pattern.paths),
      when,
      unskipped,
      group,
      flaw: pattern.throws,
      unread: pattern.unread,
    });
  }

  #scope(pattern: PathPattern, { group, outward }: Position): Paths | undefined {
    return group || pattern.unread ? undefined : outward(pattern.paths);
  }

  /** Gives whether a handler may leave the router. */
  #route(
    entry: Extract<Entry, { kind: "route" }>,
    pattern: PathPattern,
    position: Position,
    conditionsOf: (call: Registration) => Conditions,
  ): boolean {
    const calls = entry.calls.filter(isCurrent);
    const hasHead = calls.some(({ method }) => method === "HEAD");
    const skippers: { method: string | undefined; fact: number }[] = [];
    let leaves = false;
    for (const call of calls) {
      const { site, method } = call;
      const conducts = this.#handlers.inTurn(call.handlers);
      const skips = conducts.has("leaves route") || conducts.has("leaves router");
      const passes = conducts.has("passes") || skips;
      const methods =
        method === "GET" && !hasHead ? ["GET", "HEAD"] : method === undefined ? undefined : [method];
      const role = passes ? passingRole(conducts.has("serves"), pattern.shown) : "ends";
      const before = skippers
        .filter((other) => !other.method || !method || other.method === method)
        .map(({ fact }) => fact);
      const when = [...new Set([...position.when, ...conditionsOf(call)])];
      this.#push({ kind: "route", site, methods, role }, pattern, {
        ...position,
        when,
        unskipped: [...position.unskipped, ...before],
      });
      if (conducts.has("resumes") || conducts.has("rewrites"))
        this.#reenter(site, conducts, this.#scope(pattern, position));
      if (skips) skippers.push({ method, fact: this.#facts.fresh() });
      leaves ||= conducts.has("leaves router");
    }
    return leaves;
  }

  #use(entry: Extract<Entry, { kind: "use" }>, pattern: PathPattern, outer: Position, setup: Setup): boolean {
    const { site } = entry;
    let position = outer;
    const use = ({ value, when }: Argument): void => {
      if (value instanceof Choice) {
        use({ value: value.value, when: [...when, ...value.when] });
        use({
          value: value.otherwise,
          when: [...when, value.when.length === 1 ? -(value.when[0] as number) : this.#facts.fresh()],
        });
        return;
      }
      const here = { ...position, when: [...new Set([...position.when, ...this.#facts.reduce(when)])] };
      const router = routerIn(value);
      if (router) {
        this.#mount(router, entry, pattern, here, setup);
        return;
      }
      const conducts = this.#handlers.of({ value, when: [] });
      const ends = !conducts.has("passes") && !conducts.has("leaves route") && !conducts.has("leaves router");
      if (ends)
        this.#push(
          { kind: "middleware", site, methods: undefined, role: "ends" },
          { ...pattern, throws: undefined, unread: undefined },
          here,
        );
      if (conducts.has("resumes") || conducts.has("rewrites"))
        this.#reenter(site, conducts, this.#scope(pattern, here));
      if (conducts.has("leaves router"))
        position = { ...position, unskipped: [...position.unskipped, this.#facts.fresh()] };
    };
    if (pattern.throws)
      this.#push({ kind: "middleware", site, methods: undefined, role: "passes on" }, pattern, outer);
    // What was taken for an unknown path may be middleware.
    if (entry.path instanceof Unknown) use({ value: entry.path, when: [] });
    for (const handler of entry.handlers) use(handler);
    return position !== outer;
  }

  #mount(router: ExpressRouter, entry: Entry, pattern: PathPattern, position: Position, setup: Setup): void {
    const prefixes = entry.path === "/" ? [] : prefixesOf(entry.path, setup);
    const unread =
      pattern.unread ??
      (prefixes || pattern.paths.length === 0
        ? undefined
        : `What ${pattern.shown} takes off the path depends on the request`);
    if (unread)
      this.#push(
        { kind: "middleware", site: entry.site, methods: undefined, role: "passes on" },
        { ...pattern, unread },
        position,
      );
    this.add(
      router,
      inside(position, entry.path === "/" ? undefined : { shown: pattern.shown, prefixes }, this.#facts),
    );
  }
}

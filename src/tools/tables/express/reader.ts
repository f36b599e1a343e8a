import { RAW_PATH } from "../../analysis/requests/field.js";
import type { Module } from "../../source/module.js";
import { isFunction } from "../../source/syntax.js";
import { truthOf } from "../registration/interpreter/choices.js";
import { ANY_MODULE } from "../registration/interpreter/interpreter.js";
import { exposeExports } from "../registration/interpreter/program.js";
import { Native, optionsOf, Unknown, type Value } from "../registration/interpreter/values.js";
import type { Stack } from "../registration/layer.js";
import type { FrameworkReader } from "../registration/read.js";
import { isCurrent } from "../registration/router.js";
import type { Version } from "./entries.js";
import { Handlers } from "./handlers.js";
import { EDITS_APPS, EDITS_ROUTERS } from "./layer-list.js";
import { ExpressRouter } from "./routers.js";
import { routerIn, StackBuilder } from "./stack.js";

/** Express's `createApplication`, with or without its names. */
const CREATES_APP =
  /\.handle\(.*\.request\s*=\s*Object\.create\(.*\.response\s*=\s*Object\.create\(.*\.init\(\)/s;

/** Reads the routes of Express 4 and 5. */
export const expressReader: FrameworkReader = (machine, packages) => {
  const routers: ExpressRouter[] = [];
  const made = (...settings: ConstructorParameters<typeof ExpressRouter>): Value => {
    routers.push(new ExpressRouter(...settings));
    return routers.at(-1)?.object;
  };
  const withDefault = (run: Native["run"]): Native => {
    const exports = Object.assign(new Native(run), { prototype: new Unknown("express"), escaped: true });
    exports.members.set("default", exports);
    return exports;
  };
  const routerFactory = (version: Version | undefined): Native =>
    withDefault(([options]) => {
      const option = (name: string) =>
        options !== undefined && truthOf(machine, machine.member(options, name));
      return made(machine, version, false, { strict: option("strict"), sensitive: option("caseSensitive") });
    });
  const exportsFor = (version: Version | undefined): Value => {
    const exports = withDefault(() => made(machine, version, true));
    const router = routerFactory(version);
    // A bundled Express goes on to assign its members, which must not replace these.
    exports.host = {
      member: (key) =>
        key === "Router" ? router : key === "__esModule" ? false : new Unknown("express", key),
      escape() {},
      fixed: true,
    };
    return exports;
  };
  /** `null` for a package that is not Express 4 or 5. */
  const versionOf = (name: string, { file }: Module): Version | undefined | null => {
    const found = /^express[\w-]*$/.test(name) ? packages.dependency(name, file) : undefined;
    if (found?.name !== "express" || (found.major ?? 4) < 4) return null;
    return found.major === 4 || found.major === 5 ? found.major : undefined;
  };

  const stacksFor = (version: Version, handlers: Handlers): Stack[] => {
    const current = routers.filter((router) => isCurrent(router.made));
    const used = current.flatMap(({ entries }) =>
      entries.filter(isCurrent).flatMap((entry) => (entry.kind === "use" ? entry.handlers : [])),
    );
    const mounted = new Set(used.flatMap(({ value }) => optionsOf(value).map(routerIn)));
    const alone = new Set(
      current.filter((router) => !mounted.has(router) || router.escaped || router.exported),
    );
    const stacks: Stack[] = [];
    for (const router of alone) {
      const builder = new StackBuilder(machine.facts, handlers, version);
      builder.add(router);
      for (const skipped of builder.skipped) alone.add(skipped);
      stacks.push({ field: RAW_PATH, layers: builder.layers, alone: mounted.has(router) });
    }
    return stacks;
  };

  return {
    routers,
    package(specifier, importer) {
      if (specifier === "express-async-handler") return withDefault(([handler]) => handler);
      const version = versionOf(specifier === "express-promise-router" ? "express" : specifier, importer);
      if (version === null) return undefined;
      return specifier === "express-promise-router" ? routerFactory(version) : exportsFor(version);
    },
    bundled(node, { text }) {
      const size = node.end - node.start;
      if (
        !isFunction(node) ||
        node.params.length > 0 ||
        size < 200 ||
        size > 900 ||
        !CREATES_APP.test(text.slice(node.start, node.end))
      )
        return undefined;
      const [four, five] = [/\.lazyrouter\b/.test(text), /argument handler is required/.test(text)];
      return exportsFor(four === five ? undefined : four ? 4 : 5);
    },
    declared({ specifier, name }, module) {
      const version = /^(?:Express|Application|I?Router)$/.test(name) ? versionOf(specifier, module) : null;
      const options = { strict: machine.facts.fresh(), sensitive: machine.facts.fresh() };
      return version === null ? undefined : made(machine, version, !name.endsWith("Router"), options);
    },
    readings() {
      const modules = machine.modules.all;
      const [apps, all] = [EDITS_APPS, EDITS_ROUTERS].map((edits) =>
        modules.some(({ text }) => edits.test(text)),
      );
      for (const router of routers) router.edited ||= Boolean(all || (apps && router.isApp));
      const isAnyModule = (value: Value): boolean => value instanceof Unknown && value.origin === ANY_MODULE;
      const mountsAny = routers.some(({ entries }) =>
        entries.some(
          (entry) =>
            entry.kind === "use" && entry.handlers.some(({ value }) => optionsOf(value).some(isAnyModule)),
        ),
      );
      if (mountsAny) for (const module of modules) exposeExports(machine, module);
      const handlers = new Handlers(
        machine,
        modules.some(({ text }) => text.includes("express-promise-router")),
      );
      const versions: Version[] = routers.some(({ version }) => version === undefined) ? [4, 5] : [4];
      return versions.map((version) => stacksFor(version, handlers));
    },
  };
};

import { DECODED_PATH } from "../../analysis/requests/field.js";
import type { Module } from "../../source/module.js";
import { keyName } from "../../source/syntax.js";
import { namespace } from "../registration/interpreter/builtins/globals.js";
import { truthOf } from "../registration/interpreter/choices.js";
import { equal, negate } from "../registration/interpreter/operators.js";
import { Instance, List, Native, Unknown, type Value } from "../registration/interpreter/values.js";
import type { LateRoute, Stack } from "../registration/layer.js";
import type { FrameworkReader } from "../registration/read.js";
import { flatArguments, isAfter, isCurrent } from "../registration/router.js";
import { HonoApp } from "./app.js";
import { layersOf } from "./stack.js";
import { type Entry, HonoTable, type Options } from "./table.js";

type Copy = Extract<Entry, { kind: "copy" }>;

const PRESETS = new Map<string, Options["router"]>([
  ["", "default"],
  ["/tiny", "small"],
  ["/quick", "small"],
]);

/** Reads the routes of Hono 4. */
export const honoReader: FrameworkReader = (machine, packages) => {
  const routers: HonoTable[] = [];
  const create = (preset: Options["router"], given: Value, self?: Value): Value => {
    const option = (name: string): Value => (given === undefined ? undefined : machine.member(given, name));
    const custom = option("router") !== undefined || option("getPath") !== undefined;
    const strict = truthOf(machine, negate(machine, equal(machine, option("strict"), false, false)));
    const table = new HonoTable(machine, { strict, router: custom ? "custom" : preset });
    routers.push(table);
    const object = self instanceof Instance ? self : new Instance(machine.when);
    new HonoApp(machine, object, table);
    return object;
  };
  const classFor = (preset: Options["router"]): Native =>
    new Native(([options], self) => create(preset, options, self));
  const createMiddleware: Native["run"] = ([handler]) => handler;
  const createFactory: Native["run"] = ([settings]) => {
    const setting = (name: string): Value =>
      settings === undefined ? undefined : machine.member(settings, name);
    const factory = namespace({
      createMiddleware,
      createApp([options]) {
        const app = create("default", options ?? setting("defaultAppOptions"));
        if (setting("initApp") !== undefined) machine.call(setting("initApp"), undefined, [app]);
        return app;
      },
    });
    factory.members.set(
      "createHandlers",
      new Native((args) => new List(flatArguments(args), machine.when), true),
    );
    return factory;
  };
  const exporting = (members: Readonly<Record<string, Value>>): Instance => {
    const exports = Object.assign(new Instance(), { prototype: new Unknown("hono"), escaped: true });
    for (const [name, value] of Object.entries({ ...members, default: exports }))
      exports.members.set(name, value);
    return exports;
  };
  /** What follows `hono` in an import of Hono 4. */
  const subpathOf = (specifier: string, { file }: Module): string | undefined => {
    const [, name, subpath = ""] =
      /^(?:jsr:@hono\/|npm:)?(hono[\w-]*)(?:@[^/]*)?(\/.*)?$/.exec(specifier) ?? [];
    const found = name === undefined ? undefined : packages.dependency(name, file);
    return found?.name === "hono" && (found.major ?? 4) >= 4 ? subpath : undefined;
  };

  const copiesOf = (table: HonoTable): Copy[] => copies().get(table) ?? [];
  let copied: Map<HonoTable, Copy[]> | undefined;
  const copies = (): Map<HonoTable, Copy[]> => {
    if (copied) return copied;
    copied = new Map();
    for (const owner of routers.filter(({ made }) => isCurrent(made))) {
      for (const entry of owner.entries.filter(isCurrent)) {
        if (entry.kind === "copy" && entry.table !== owner && !copied.get(entry.table)?.push(entry))
          copied.set(entry.table, [entry]);
      }
    }
    return copied;
  };
  /** Whether a table may have routes that the copies seen here lack, and yet serve them. */
  const mayServeMore = (table: HonoTable): boolean =>
    table.escaped ||
    copiesOf(table).some((copy) =>
      table.entries.slice(copy.count).some((entry) => isCurrent(entry) && !isAfter(entry, copy)),
    );

  return {
    routers,
    package(specifier, importer) {
      if (specifier === "@hono/zod-openapi")
        return exporting({ OpenAPIHono: classFor("default"), createRoute: new Native(createMiddleware) });
      const subpath = subpathOf(specifier, importer);
      if (subpath === "/factory")
        return exporting({
          createMiddleware: new Native(createMiddleware),
          createFactory: new Native(createFactory),
        });
      const preset = subpath === undefined ? undefined : PRESETS.get(subpath);
      return preset && exporting({ Hono: classFor(preset) });
    },
    bundled(node, { text }) {
      if (
        (node.type !== "ClassExpression" && node.type !== "ClassDeclaration") ||
        !node.superClass ||
        node.end - node.start > 1_000
      )
        return undefined;
      const own = text.slice(node.start, node.end);
      const [only, more] = node.body.body.filter((each) => each.type !== "StaticBlock");
      if (
        more ||
        only?.type !== "MethodDefinition" ||
        keyName(only.key, false) !== "constructor" ||
        !/\bthis\.router\s*=/.test(own) ||
        !text.includes("_basePath")
      )
        return undefined;
      // Only the default preset lets the options name a router.
      return classFor(/\.router\s*(?:\?\?|\)\s*!=)/.test(own) ? "default" : "small");
    },
    declared({ specifier, name }, module) {
      if (!(name === "Hono" && subpathOf(specifier, module) === "") && name !== "OpenAPIHono")
        return undefined;
      const options = new Instance();
      options.members.set("strict", new Unknown());
      return create("default", options);
    },
    readings() {
      const current = routers.filter(({ made }) => isCurrent(made));
      const alone = new Set(
        current.filter((table) => copiesOf(table).length === 0 || table.exported || mayServeMore(table)),
      );
      const stacks: Stack[] = [];
      for (const table of alone) {
        const layers = layersOf(machine, table, table.entries, (skipped) => alone.add(skipped));
        stacks.push({ field: DECODED_PATH, layers, alone: copiesOf(table).length > 0 });
      }
      return [stacks];
    },
    late: () =>
      [...copies()].flatMap(([table, made]): LateRoute[] => {
        if (mayServeMore(table)) return [];
        const entries = table.entries.slice(Math.max(...made.map(({ count }) => count)));
        return layersOf(machine, table, entries, () => {})
          .filter(({ kind }) => kind === "route")
          .map((layer) => ({ layer, copies: made.map(({ site }) => site) }));
      }),
  };
};

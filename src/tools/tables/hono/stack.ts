import { PathLanguage } from "../../analysis/requests/path-language.js";
import type { Convention } from "../registration/handlers/conduct.js";
import { conductOf } from "../registration/handlers/reader.js";
import { showText, splitUnknown } from "../registration/holes.js";
import { type Conditions, contradict, without } from "../registration/interpreter/facts.js";
import type { Machine } from "../registration/interpreter/machine.js";
import { type Layer, MOST_LAYERS, passingRole } from "../registration/layer.js";
import { isCurrent } from "../registration/router.js";
import { compilePath } from "./paths.js";
import { type Entry, type HonoTable, joinPaths, type Options } from "./table.js";

const CONVENTION: Convention = { roles: ["context", "next"], readsArgument: false };

const HEAD_ONLY =
  "Hono routes every HEAD request as GET, so this route never runs. Answer HEAD in the GET handler, or remove it";

/** Where a table's entries stand in the app that is served. */
interface Position {
  /** Turns a path of the table into the app's. */
  readonly outward: (path: string) => string;
  readonly when: Conditions;
  readonly group: string;
}

const TOP: Position = { outward: (path) => path, when: [], group: "" };

const roles = new WeakMap<Entry, Layer["role"]>();

const roleOf = (machine: Machine, entry: Exclude<Entry, { kind: "copy" }>): Layer["role"] => {
  if (!roles.has(entry)) {
    const conducts = entry.handlers.map(({ value }) => conductOf(machine, value, CONVENTION));
    const ends = conducts.some((each, at) => !each.has("passes") && entry.handlers[at]?.when.length === 0);
    roles.set(
      entry,
      ends
        ? "ends"
        : passingRole(
            conducts.some((each) => each.has("serves")),
            String(entry.paths),
          ),
    );
  }
  return roles.get(entry) as Layer["role"];
};

const layerOf = (
  machine: Machine,
  entry: Exclude<Entry, { kind: "copy" }>,
  { strict, router }: Options,
  position: Position,
): Layer => {
  const { kind, site } = entry;
  const texts = entry.paths.map((path) => position.outward(joinPaths(entry.base, path)));
  const shown = texts.map(showText).join(" or ");
  const split = texts.map(splitUnknown);
  const unknown = split.some((each) => each.unknown) ? split.map((each) => each.unknown).join("\0") : "";
  let unread = unknown ? `The path ${shown} cannot be read from source` : undefined;
  const settings =
    typeof strict === "boolean"
      ? [[strict, []] as const]
      : [[true, [strict]] as const, [false, [-strict]] as const];
  let complete = true;
  const paths = settings.flatMap(([isStrict, when]) =>
    split.flatMap(({ path }) => {
      const language = compilePath(path, router, isStrict);
      if (language instanceof PathLanguage) return { when, language };
      complete = false;
      unread ??= `${showText(path)} ${language}`;
      return [];
    }),
  );
  const named = entry.methods?.filter((method) => method !== "HEAD");
  return {
    kind,
    site,
    written: `${entry.methods} ${entry.paths.map(showText)}`,
    methods:
      named?.length === 0
        ? ["HEAD"]
        : named?.flatMap((method) => (method === "GET" ? ["GET", "HEAD"] : method)),
    shown,
    paths: complete && named?.length !== 0 ? paths : [],
    when: position.when,
    unskipped: [],
    role: roleOf(machine, entry),
    group: position.group + unknown,
    flaw: named?.length === 0 && entry.methods?.length ? HEAD_ONLY : undefined,
    unread: kind === "route" ? unread : undefined,
  };
};

/** The layers that some entries of a table make, in the order of trying, with the tables that they copy. */
export const layersOf = (
  machine: Machine,
  root: HonoTable,
  entries: readonly Entry[],
  skip: (table: HonoTable) => void,
): Layer[] => {
  const layers: Layer[] = [];
  const add = (table: HonoTable, some: readonly Entry[], outer: Position): void => {
    const given = machine.facts.reduce(table.made.when);
    for (const entry of some.filter(isCurrent)) {
      const when = [...new Set([...outer.when, ...without(machine.facts.reduce(entry.when), given)])];
      const position = { ...outer, when, group: outer.group + entry.unordered };
      if (contradict(when, when)) continue;
      if (entry.kind !== "copy") {
        if (entry.kind === "route" || roleOf(machine, entry) === "ends")
          layers.push(layerOf(machine, entry, root.options, position));
      } else if (layers.length > MOST_LAYERS) skip(entry.table);
      else {
        const outward = (path: string): string => outer.outward(joinPaths(entry.base, path));
        add(entry.table, entry.table.entries.slice(0, entry.count), { ...position, outward });
      }
    }
  };
  add(root, entries, TOP);
  return layers;
};

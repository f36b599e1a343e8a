import type { Node } from "oxc-parser";
import { type Case, type Routes, routesIn, tablesIn } from "../../analysis/table/model.js";
import { library } from "../../evaluation/libraries.js";
import { isApi, type SourceNode } from "../../evaluation/value.js";
import { Effort } from "../../interpreter/effort.js";
import { Interpreter } from "../../interpreter/interpreter.js";
import { startProgram } from "../../interpreter/start.js";
import { Changes } from "../../interpreter/state/changes.js";
import { and, atomsOf, given, or } from "../../interpreter/state/condition.js";
import { isVoid } from "../../interpreter/trial.js";
import { ImportGraph, testsAmong } from "../../source/graph.js";
import { isLoadedBy } from "../../source/imports.js";
import type { Module } from "../../source/module.js";
import type { Project } from "../../source/project.js";
import { excerpt, type Place, placeOf } from "../place.js";
import { type Candidate, Search } from "./applications.js";
import { unseenCases } from "./implicit.js";
import { chainOf } from "./library/calls.js";
import { RoutecaseLibrary } from "./library/library.js";
import type { Shared } from "./reader.js";
import { Signatures } from "./signature.js";

/** Routes that are handed to code which cannot be followed, and which may serve them. */
export interface Escape {
  readonly routes: Routes<Place>;
  readonly at: SourceNode;
}

export interface Variant {
  /** The applications that are not served while this one is. */
  readonly excludes: readonly Routes<Place>[];
  readonly setting: SourceNode;
}

/** The routecase routes of a program. */
export interface Program {
  /** Its applications. */
  readonly roots: readonly Routes<Place>[];
  /** Parts of those that may be served by themselves too. */
  readonly escapes: readonly Escape[];
  /** Each application that is served in place of others, depending on a setting. */
  readonly variants: readonly Variant[];
  /** What could not be followed, and has no place in any application. */
  readonly gaps: readonly Case<Place>[];
  /** Where each table starts. */
  readonly starts: readonly SourceNode[];
}

const NO_PROGRAM: Program = { roots: [], escapes: [], variants: [], gaps: [], starts: [] };

/** The cases that are added to a router after it has been closed for the last time. */
const lateCases = ({ log: { builders }, judges }: Shared): Case<Place>[] =>
  builders.flatMap(({ builder: { last, closed }, trial }) => {
    if (!closed || closed === last || isVoid(trial)) return [];
    const { links } = chainOf(last);
    const late = links
      .slice(links.indexOf(closed) + 1)
      .filter(({ args, module }) => args.length > 0 && judges(module));
    const reason =
      "This case is added after its router has been closed, so no routes that can be seen have it";
    return late.map((link) =>
      unseenCases(placeOf(link), reason, "Add it before .exhaustive() or .otherwise() is called"),
    );
  });

const sizeOf = ({ reader }: Candidate): number => reader.read.size;

/** To serve a part of an application by itself is one more use of that part, and no variant of the whole. */
const variantsAmong = (roots: readonly Candidate[], known: Signatures): Variant[] => {
  const holds = (whole: Candidate, part: Candidate): boolean =>
    [...routesIn(whole.routes)].some((each) => known.of(each) === known.of(part.routes));
  return roots.flatMap((root) => {
    const others = roots.filter(
      (other) => and(root.use.path, other.use.path) === false && !holds(root, other) && !holds(other, root),
    );
    const [atom] = others[0] ? atomsOf(given(root.use.path, or(root.use.path, others[0].use.path))) : [];
    return atom ? { excludes: others.map(({ routes }) => routes), setting: atom.source } : [];
  });
};

const programOf = (shared: Shared, search: Search, isTest: boolean): Program => {
  const rank = { served: 0, made: 1, escaped: 1 };
  const live = search.candidates.filter(({ use }) => !isVoid(use.trial));
  const ordered = live.toSorted((a, b) => rank[a.use.kind] - rank[b.use.kind] || sizeOf(b) - sizeOf(a));
  const [roots, escapes]: [Candidate[], Candidate[]] = [[], []];
  const known = new Signatures();
  const signatures = new Set<string>();
  const parts = new Set<unknown>();
  for (const candidate of ordered) {
    const { use, routes, reader } = candidate;
    const signatureFor = (each: Routes<Place>): string => (ordered.length > 1 ? known.of(each) : "");
    const signature = signatureFor(routes);
    if (signatures.has(signature)) continue;
    signatures.add(signature);
    // A `match` is made anew for each request, so it is known by where it is written.
    const written = "dispatch" in use.routes ? (use.routes as SourceNode).node : undefined;
    if (
      use.kind !== "served" &&
      (parts.has(use.routes) ||
        parts.has(signature) ||
        (written && use.kind === "made" && parts.has(written)))
    ) {
      if (use.kind === "escaped") escapes.push(candidate);
      continue;
    }
    roots.push(candidate);
    for (const [value, read] of ordered.length > 1 ? reader.read : []) {
      parts.add(value).add(read && signatureFor(read));
      if ("dispatch" in value) parts.add((value as SourceNode).node);
    }
  }
  const alone = roots.length > 1 && !isTest ? roots.filter(({ use }) => use.kind === "escaped") : [];
  const gaps = alone.map(({ use }) =>
    unseenCases(
      use,
      `Requests reach some routes through \`${excerpt(use)}\`, which cannot be followed, so those are judged by themselves and not in their place`,
      "Join them to the application with merge() or mount(), and wrap them with middleware()",
    ),
  );
  const inOrder = roots.toSorted((a, b) => sizeOfRoutes(b.routes) - sizeOfRoutes(a.routes));
  return {
    roots: inOrder.map(({ routes }) => routes),
    escapes: escapes.map(({ routes, use }) => ({ routes, at: use })),
    variants: variantsAmong(roots, known),
    gaps: [...gaps, ...lateCases(shared)],
    starts: roots.flatMap(({ reader }) => reader.starts),
  };
};

const sizeOfRoutes = (routes: Routes<Place>): number =>
  tablesIn(routes).reduce((sum, { cases }) => sum + cases.length, 0);

/** Goes through the program that these modules make up, as often as it takes to learn all that changes in it. */
const readModules = (
  project: Project,
  modules: readonly Module[],
  judges: (module: Module) => boolean,
  isTest: boolean,
): Program => {
  const graph = new ImportGraph(project, modules, (specifier) => library(specifier) !== undefined);
  const users = [...graph.packages].flatMap(([module, names]) =>
    names.some((name) => isApi(library(name), "") && isLoadedBy(module, name)) ? module : [],
  );
  if (users.length === 0) return NO_PROGRAM;
  const routing = graph.reach(users, "importers");
  // Any module that shares an import with the routes may change what they are built from.
  const relevant = graph.reach(graph.reach(routing, "imports"), "importers");
  const changes = new Changes();
  for (;;) {
    [changes.stale, changes.misled] = [false, false];
    const effort = new Effort(routing);
    const machine = new Interpreter(project, changes, effort, (self) => new RoutecaseLibrary(self, project));
    const shared: Shared = {
      machine,
      log: (machine.library as RoutecaseLibrary).log,
      places: new Map<Node, Place[]>(),
      judges,
    };
    startProgram(
      machine,
      graph,
      modules.filter((module) => relevant.has(module)),
    );
    const search = new Search(shared);
    search.run();
    [machine.trial, machine.state.path] = [undefined, true];
    // A large program always has one more thing that changes, far from its routes.
    const again = changes.misled || (changes.stale && !effort.isLarge);
    if (!again) return programOf(shared, search, isTest);
  }
};

/** The routes in these modules and in what they import. What a test does with the application's does not count. */
export const readProgram = (project: Project, modules: readonly Module[]): Program => {
  const tests = testsAmong(modules);
  const main = readModules(
    project,
    modules.filter((module) => !tests.has(module)),
    () => true,
    false,
  );
  const seen = new Set(main.starts.map(({ module }) => module));
  const withTables = [...tests].filter(
    (module) => !seen.has(module) && /\.\s*with\s*\(|\bnamed\s*\(/.test(module.text),
  );
  if (withTables.length === 0) return main;
  const own = readModules(project, withTables, (module) => withTables.includes(module), true);
  return {
    roots: [...main.roots, ...own.roots],
    escapes: [...main.escapes, ...own.escapes],
    variants: main.variants,
    gaps: [...main.gaps, ...own.gaps],
    starts: [...main.starts, ...own.starts],
  };
};

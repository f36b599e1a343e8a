import { exportsOf } from "../source/exports.js";
import type { Module } from "../source/module.js";
import type { Project } from "../source/project.js";
import { apiMember, library, libraryExports } from "./libraries.js";
import type { Api, SourceNode, Value } from "./value.js";

/** Where an exported name leads: to source, to a known value, or to a member of a CommonJS object. */
export type Target = { readonly value: Value } | (SourceNode & { readonly member?: string });

/** The namespace that an import specifier stands for. */
export const namespaceOf = (project: Project, specifier: string, importer: Module): Value | undefined => {
  const known = library(specifier);
  if (known) return known;
  const module = project.imported(specifier, importer);
  return module && { kind: "namespace", module };
};

/** Follows an export through any re-exports to where it is defined. Cycles end in `undefined`. */
export const findExport = (project: Project, start: Module, wanted: string): Target | undefined => {
  const seen = new Set<string>();
  // We hold no list of routecase's exports, so `export *` from it answers only if nothing else does.
  let fallback: Target | undefined;

  const fromLibrary = (owner: Api, name: string): Target | undefined => {
    const target = { value: apiMember(owner, name) };
    const exported = libraryExports(owner, name);
    if (exported === undefined) fallback ??= target;
    return exported ? target : undefined;
  };

  const find = (module: Module, name: string): Target | undefined => {
    const key = `${name}\0${module.file}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const { named, stars, whole } = exportsOf(module);
    const entry = named.get(name);
    if (entry && "node" in entry) return { module, node: entry.node };
    if (entry) {
      const value = namespaceOf(project, entry.from, module);
      if (value?.kind === "namespace" && entry.name !== "*") return find(value.module, entry.name);
      return (
        value && { value: value.kind === "api" && entry.name !== "*" ? apiMember(value, entry.name) : value }
      );
    }
    if (whole) return name === "default" ? { module, node: whole } : { module, node: whole, member: name };
    for (const specifier of name === "default" ? [] : stars) {
      const star = namespaceOf(project, specifier, module);
      const found =
        star?.kind === "api"
          ? fromLibrary(star, name)
          : star?.kind === "namespace" && find(star.module, name);
      if (found) return found;
    }
    return undefined;
  };

  return find(start, wanted) ?? fallback;
};

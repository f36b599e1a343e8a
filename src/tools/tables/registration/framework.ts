import type { Node } from "oxc-parser";
import type { Module } from "../../source/module.js";
import type { Value } from "./interpreter/values.js";
import type { LateRoute, Stack } from "./layer.js";
import type { Router } from "./router.js";

/** Plays one framework's part while a program is followed, and then tells what was registered with it. */
export interface Framework {
  readonly routers: readonly Router[];
  /** The exports of one of its packages. */
  package(specifier: string, importer: Module): Value;
  /** What a function or class is, if it is the framework's own, bundled in. */
  bundled(node: Node, module: Module): Value;
  /** A new app or router, for a parameter with this type. */
  declared(type: { readonly specifier: string; readonly name: string }, module: Module): Value;
  /** The applications, once for each version that the framework may have. */
  readings(): Stack[][];
  late?(): LateRoute[];
}

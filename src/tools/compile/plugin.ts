import { createUnplugin, type UnpluginInstance } from "unplugin";
import { isCompilable, transform } from "./transform.js";

/**
 * Options of the build step.
 * @example compile.vite({ verbose: true })
 */
export interface CompileOptions {
  /** Print each route expression that is compiled, and why any other is left as it is. */
  readonly verbose?: boolean;
}

/**
 * The build step, as a plugin for each bundler. It gives an inline `match` the speed of `router()`.
 * @example export default defineConfig({ plugins: [compile.vite()] })
 */
export const compile: Pick<
  UnpluginInstance<CompileOptions | undefined, false>,
  "vite" | "rollup" | "esbuild" | "webpack"
> = createUnplugin<CompileOptions | undefined, false>((options) => ({
  name: "routecase",
  enforce: "pre",
  transform: {
    filter: { id: /\.(?:[cm]?[jt]s|[jt]sx)(?:\?.*)?$/ },
    handler(text, id) {
      const file = id.replace(/\?.*$/, "");
      return isCompilable(file) ? transform(file, text, "bundler", options?.verbose === true) : undefined;
    },
  },
}));

import { createRequire } from "node:module";
import type { NapiResolveOptions, ResolverFactory } from "oxc-resolver";
import { isSourceFile } from "./module.js";

const OPTIONS: NapiResolveOptions = {
  extensions: [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"],
  extensionAlias: {
    ".js": [".ts", ".tsx", ".js", ".jsx"],
    ".jsx": [".tsx", ".jsx"],
    ".mjs": [".mts", ".mjs"],
    ".cjs": [".cts", ".cjs"],
  },
  conditionNames: ["source", "node", "import", "require"],
  mainFields: ["source", "module", "main"],
};

/** Finds the source file behind an import, as TypeScript and bundlers do. */
export class Resolver {
  #factories: ResolverFactory[] | undefined;

  resolve(
    specifier: string,
    importer: string,
    accepts: (file: string) => boolean = isSourceFile,
  ): string | undefined {
    if (!this.#factories) {
      // Loaded late: a file that imports only routecase never needs it.
      const oxc = createRequire(import.meta.url)("oxc-resolver") as typeof import("oxc-resolver");
      // The second serves where a tsconfig cannot be read, as when its base is not installed.
      this.#factories = [{ ...OPTIONS, tsconfig: "auto" as const }, OPTIONS].map(
        (options) => new oxc.ResolverFactory(options),
      );
    }
    for (const factory of this.#factories) {
      const { path } = factory.resolveFileSync(importer, specifier);
      if (path) return accepts(path) ? path : undefined;
    }
    return undefined;
  }
}

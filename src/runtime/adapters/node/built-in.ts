import { createRequire } from "node:module";

/**
 * One of Node's modules, loaded on first need. An `import` of `node:http` reads every export, and so loads
 * Node's Fetch implementation for nothing. Node 21, and 22 before 22.3, lack `getBuiltinModule`.
 */
export const builtIn = ((id: string) =>
  process.getBuiltinModule?.(id) ?? createRequire(process.execPath)(id)) as typeof process.getBuiltinModule;

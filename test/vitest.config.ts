import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("..", import.meta.url));

export default defineConfig({
  root,
  resolve: {
    alias: [
      { find: /^routecase$/, replacement: `${root}src/index.ts` },
      { find: /^routecase\/compile\/runtime$/, replacement: `${root}src/compile-runtime.ts` },
      { find: /^routecase\/(\w+)$/, replacement: `${root}src/$1.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // These need runtimes or a browser of their own; `.ci/run` installs them and runs their configs.
    exclude: ["**/node_modules/**", "test/platforms/**", "test/bench/**"],
    // Loading the library anew for each file would take longer than most files' tests.
    isolate: false,
    // The default leaves one core idle, which on a small machine is half of it.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

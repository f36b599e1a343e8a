import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL("../..", import.meta.url));

export default defineConfig({
  root,
  resolve: {
    alias: [
      { find: /^routecase$/, replacement: `${root}dist/index.js` },
      { find: /^routecase\/node$/, replacement: `${root}dist/node.js` },
    ],
  },
  test: { include: ["test/platforms/*.test.ts"], testTimeout: 60_000, hookTimeout: 60_000 },
});

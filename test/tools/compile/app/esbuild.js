import { build } from "esbuild";
import compile from "routecase/compile";

await build({
  entryPoints: ["main.ts"],
  plugins: [compile.esbuild({ verbose: true })],
  bundle: true,
  platform: "node",
  format: "esm",
  sourcemap: true,
  outfile: "dist/main.js",
});

import compile from "routecase/compile";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [compile.vite()],
  build: { ssr: "main.ts", sourcemap: true },
});

// `node --import routecase/register app.js` compiles route expressions as their modules load.
import nodeModule, { type LoadFnOutput } from "node:module";

type SyncLoad = (
  url: string,
  context: object,
  next: (url: string, context: object) => LoadFnOutput,
) => LoadFnOutput;

const { registerHooks } = nodeModule as { registerHooks?: (hooks: { load: SyncLoad }) => void };

// Node 26 deprecates `register`. Before it, `registerHooks` is missing or may upset other loaders.
if (registerHooks && Number.parseInt(process.versions.node, 10) >= 26) {
  const { compiled } = await import("./tools/compile/hooks.js");
  registerHooks({ load: (url, context, next) => compiled(url, next(url, context)) });
} else nodeModule.register("./tools/compile/hooks.js", import.meta.url);

import { Application } from "./application.js";
import { frameworksFor } from "./frameworks/wanted.js";
import type { Input } from "./options.js";

/** Reads an application. The readers of other frameworks are loaded only if it needs them. */
export const openApplication = async (paths: readonly string[], input: Input): Promise<Application> => {
  const app = new Application(paths, input);
  const names = frameworksFor(app, input);
  if (names.length > 0) app.frameworks = (await import("./frameworks/read.js")).frameworkRoutesIn(app, names);
  return app;
};

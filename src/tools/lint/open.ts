import { Application, type Input } from "./application.js";

/** Reads an application. The readers of other frameworks are loaded only if it needs them. */
export const openApplication = async (paths: readonly string[], input: Input): Promise<Application> =>
  new Application(paths, input);

// What the text of a file shows of Express and Hono, before any tree is built for it.

const IMPORTS =
  /(?:\bfrom|\()\s*["'`](?:jsr:|npm:)?(?:express(?:-?v?\d+|-promise-router)?|@hono\/[\w/-]+|hono(?:-?v?\d+)?(?:[/@][\w/@^~.-]*)?)["'`]/;

/** Whether a file imports either framework, or has one bundled in. */
export const namesFramework = (text: string): boolean =>
  IMPORTS.test(text) ||
  (text.includes(".mountpath") && text.includes("x-powered-by")) ||
  (text.includes("._basePath") && text.includes("Context is not finalized"));

const REGISTERS =
  /\.\s*(?:use|route|openapi)\s*\(|\.\s*(?:get|post|put|patch|delete|head|options|all|on)\s*\([^()]*,|\]\s*\([^()]*,/;

/** Whether a file has a call that could register a route, on an app from wherever. */
export const mayRegister = (text: string): boolean => REGISTERS.test(text) || namesFramework(text);

import { none, some } from "fp-ts/lib/Option.js";
import * as routecase from "routecase";
import compile from "routecase/compile";
import * as runtime from "routecase/compile/runtime";
import { match as tsMatch } from "ts-pattern";

const LIBRARIES = {
  routecase,
  "routecase/compile/runtime": runtime,
  "ts-pattern": { match: tsMatch },
  "fp-ts/lib/Option.js": { none, some },
};

const NAMES = Object.keys(routecase).filter((name) => name !== "match");

/** A module's text after the build step; `undefined` if that left it alone. */
export const compiledText = (text, options = {}, file = "/app/routes.js") => {
  const { transform } = compile.rollup(options);
  return (transform.handler ?? transform).call({}, text, file)?.code;
};

/** A module that imports all of routecase, and `match` from the given library. */
export const moduleOf = (body, library = "routecase") =>
  `import { ${NAMES} } from "routecase"; import { match } from "${library}";
import { none, some } from "fp-ts/lib/Option.js";
${body}`;

/** Runs the text of a module that imports only libraries, and gives its default export. */
export const evaluate = (text) => {
  const body = text
    .replace(
      /import (\{[^}]*\}) from ("[^"]+");/g,
      (_, names, from) => `const ${names.replaceAll(" as ", ": ")} = libraries[${from}];`,
    )
    .replace("export default ", "return ");
  return new Function("libraries", `"use strict"; ${body}`)(LIBRARIES);
};

/** The cases may call `log(...)`. What they logged is on the routes, as `logged`. */
const build = (expression, library, compiled) => {
  const text = moduleOf(
    `const logged = []; const log = (...entry) => logged.push(entry);
     export default Object.assign(${expression}, { logged });`,
    library,
  );
  if (!compiled) return evaluate(text);
  const output = compiledText(text);
  if (!output) throw new Error(`The build step left this as it is: ${expression}`);
  return evaluate(output);
};

/** Each way to run cases: from their source text, `.with(…)….exhaustive()`, to a routes function. */
export const ways = {
  inline: (cases) => build(`(req) => match(req)${cases}`, "routecase", false),
  router: (cases) => build(`router()${cases}`, "routecase", false),
  compiled: (cases) => build(`(req) => match(req)${cases}`, "routecase", true),
};

export const tsPatternWays = {
  "ts-pattern": (cases) => build(`(req) => match(req)${cases}`, "ts-pattern", false),
  "ts-pattern, compiled": (cases) => build(`(req) => match(req)${cases}`, "ts-pattern", true),
};

/** All that a client and the cases themselves can observe of one request. */
export const observe = async (routes, method, target, headers = {}) => {
  const errors = [];
  const handle = routecase.toFetch(routes, { onError: (error) => errors.push(error.constructor) });
  const response = await handle(new Request(`http://localhost${target}`, { method, headers }));
  return {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    text: await response.text(),
    logged: routes.logged.splice(0),
    errors,
  };
};

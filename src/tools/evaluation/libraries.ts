import type { Api } from "./value.js";

/** Libraries are known by their specifier, so they need not be installed. routecase's names have no prefix. */
const LIBRARIES: readonly (readonly [specifier: RegExp, name: string])[] = [
  [/^(?:npm:)?routecase(?:@[^/]+)?$/, ""],
  [/^(?:npm:)?routecase(?:@[^/]+)?\/node$/, "node"],
  [/^(?:npm:)?routecase(?:@[^/]+)?\/lambda$/, "lambda"],
  [/^(?:npm:)?routecase(?:@[^/]+)?\/openapi$/, "openapi"],
  [/^(?:npm:)?routecase(?:@[^/]+)?\/lint$/, "lint"],
  [/^(?:npm:)?routecase(?:@[^/]+)?\/client$/, "client"],
  [/^(?:npm:)?ts-pattern(?:@[^/]+)?$/, "ts-pattern"],
  [/^fp-ts(?:\/lib|\/es6)?\/function(?:\.js)?$/, "fp-ts"],
];

const SAME_AS: ReadonlyMap<string, string> = new Map([
  ["ts-pattern.P", "P"],
  ["ts-pattern.Pattern", "P"],
  ["fp-ts.pipe", "pipe"],
  ["fp-ts.flow", "flow"],
]);

const OTHERS_EXPORT: ReadonlyMap<string, readonly string[]> = new Map([
  ["ts-pattern", ["match", "P", "Pattern", "isMatching", "NonExhaustiveError"]],
  ["fp-ts", ["pipe", "flow"]],
  ["node", ["serve", "toNodeListener", "toExpress", "toFastify", "files"]],
  ["lambda", ["toLambda"]],
  ["openapi", ["openapi"]],
  ["lint", ["lint", "lintRoutes"]],
  ["client", ["client"]],
]);

const apis = new Map<string, Api>();

const api = (name: string): Api => {
  if (!apis.has(name)) apis.set(name, { kind: "api", name });
  return apis.get(name) as Api;
};

/** The namespace of a known library. */
export const library = (specifier: string): Api | undefined => {
  const found = LIBRARIES.find(([pattern]) => pattern.test(specifier));
  return found && api(found[1]);
};

const findMember = (owner: Api, member: string): Api => {
  if (member === "default" && (owner.name === "" || OTHERS_EXPORT.has(owner.name))) return owner;
  const name = owner.name === "" ? member : `${owner.name}.${member}`;
  return api(SAME_AS.get(name) ?? name);
};

const members = new Map<Api, Map<string, Api>>();

export const apiMember = (owner: Api, member: string): Api => {
  const known = members.get(owner)?.get(member);
  if (known) return known;
  const found = findMember(owner, member);
  members.set(owner, (members.get(owner) ?? new Map()).set(member, found));
  return found;
};

/** Whether `export *` from this library is known to give the name; `undefined` where it may. */
export const libraryExports = (owner: Api, name: string): boolean | undefined =>
  OTHERS_EXPORT.get(owner.name)?.includes(name);

/** The globals whose functions the evaluator can run. */
export const globalNamed = (name: string): Api | undefined =>
  ["Object", "RegExp", "String", "require", "createRequire"].includes(name)
    ? api(`global.${name}`)
    : undefined;

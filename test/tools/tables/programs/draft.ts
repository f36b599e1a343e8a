const NAMES =
  "ANY, GET, P, bearer, csrf, documented, filter, header, mapAnswer, match, merge, method, middleware, mount, param, path, pipe, reject, rest, router, secureHeaders, unmatched, withHeaders";

/** Numbers from 0 to 1 that depend on the seed alone. */
const randomFrom = (seed) => {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x6d2b79f5;
    state = Math.imul(state ^ (state >>> 12), 0x297a2d39);
    return ((state ^ (state >>> 15)) >>> 0) / 2 ** 32;
  };
};

/** One file of a program. */
class File {
  lines = [];
  imports = [];

  constructor(name) {
    this.name = name;
  }

  add(text) {
    this.lines.push(text);
  }

  get text() {
    const head = `import { ${NAMES} } from "routecase"; import { serve } from "routecase/node"; import * as pkg from "pkg";`;
    return [head, ...this.imports, ...this.lines, ""].join("\n");
  }
}

/** A program as it is being written, with what is needed to run it in every way. */
export class Draft {
  files = [];
  /** Files that are written whole. */
  others = {};
  /** Each `{ id, table, paths, existsIn(env) }`. */
  cases = [];
  tables = [];
  /** The variables of the environment that it reads, and the headers. */
  settings = new Set();
  headers = [];
  /** Whether something in it cannot be followed, so that a note may stand in for an error. */
  opaque = false;
  #count = 0;

  constructor(seed) {
    this.random = randomFrom(seed);
    this.mayBeOpaque = this.chance(0.3);
    this.mayBeConfigured = this.chance(0.5);
  }

  chance(of) {
    return this.random() < of;
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  /** Calls one of these functions. The other lists are for programs that have settings, or code out of sight. */
  one(plain, configured = [], opaque = []) {
    const chosen = this.pick([
      ...plain,
      ...(this.mayBeConfigured ? configured : []),
      ...(this.mayBeOpaque ? opaque : []),
    ]);
    this.opaque ||= opaque.includes(chosen);
    return chosen();
  }

  name(stem) {
    return `${stem}${this.#count++}`;
  }

  file() {
    this.files.push(new File(this.name("m")));
    return this.files.at(-1);
  }

  /** A test of the environment: its source, and what it gives. */
  setting() {
    const name = this.pick(["A", "B"]);
    this.settings.add(name);
    return this.pick([
      { source: `process.env.${name}`, holds: (env) => env[name] === "1" },
      { source: `!process.env.${name}`, holds: (env) => env[name] !== "1" },
    ]);
  }

  /** A header that nothing else looks at, while there are few enough to try them all. */
  header() {
    if (this.headers.length >= 4) return undefined;
    this.headers.push(this.name("x-"));
    return this.headers.at(-1);
  }

  /** Declares a constant, and gives its name. */
  constant(file, value) {
    const name = this.name("v");
    file.add(`const ${name} = ${value};`);
    return name;
  }

  /** Has `write` make a value, often in a file of its own, and gives an expression for it in `file`. */
  elsewhere(file, write) {
    if (this.chance(0.45)) return write(file);
    const other = this.file();
    const value = write(other);
    const name = this.name("e");
    const from = `"./${other.name}.ts"`;
    const link = (exported, imported, expression = name) => {
      other.add(exported);
      file.imports.push(imported);
      return expression;
    };
    return this.one([
      () => link(`export const ${name} = ${value};`, `import { ${name} } from ${from};`),
      () => link(`export default ${value};`, `import ${name} from ${from};`),
      () => link(`export const it = ${value};`, `import * as ${name} from ${from};`, `${name}.it`),
      () => link(`export let ${name}; ${name} = ${value};`, `import { ${name} } from ${from};`),
      () =>
        link(
          `const it = ${value}; export class ${name} { static readonly it = it; }`,
          `import { ${name} } from ${from};`,
          `${name}.it`,
        ),
      () =>
        link(
          `const own = ${value}; export namespace ${name} { export const it = own; }`,
          `import { ${name} } from ${from};`,
          `${name}.it`,
        ),
      () => {
        this.others[`${name}/index.ts`] = `export * from "../${other.name}.ts";`;
        return link(`export const ${name} = ${value};`, `import { ${name} } from "./${name}/index.ts";`);
      },
      () => {
        this.others[`${name}.cjs`] =
          "const held = {}; exports.put = (it) => { held.it = it; }; module.exports.get = function () { return held.it; };";
        other.imports.push(`import { put } from "./${name}.cjs";`);
        return link(
          `put(${value});`,
          `import ${from}; import ${name} from "./${name}.cjs";`,
          `${name}.get()`,
        );
      },
    ]);
  }

  get sources() {
    return {
      ...this.others,
      ...Object.fromEntries(this.files.map(({ name, text }) => [`${name}.ts`, text])),
    };
  }
}

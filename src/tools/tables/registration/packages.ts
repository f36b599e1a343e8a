import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decode } from "../../source/decode.js";

export const readJson = (file: string): unknown => {
  try {
    return JSON.parse(decode(readFileSync(file)).text);
  } catch {
    return undefined;
  }
};

/** What is known of the package behind an import. */
export interface Dependency {
  /** Its own name, which an alias hides. */
  readonly name: string;
  readonly major: number | undefined;
}

type Manifest = Record<string, Record<string, unknown> | string | undefined>;

/** The one major version that a range allows, if there is one. */
const majorOf = (range: string): number | undefined => {
  const majors = range.split("||").map((part) => {
    const [, least, below] = /^\s*>=?\s*(\d+)[\w.-]*\s+<\s*(\d+)(?:\.0){0,2}\s*$/.exec(part) ?? [];
    if (least) return Number(below) === Number(least) + 1 ? least : undefined;
    return /^\s*[~^=]?\s*v?(\d+)(?:\.[\w.*+-]+)?\s*$/.exec(part)?.[1];
  });
  return new Set(majors).size === 1 && majors[0] ? Number(majors[0]) : undefined;
};

const declaredIn = (manifest: Manifest | undefined, name: string): Dependency | undefined => {
  const range = ["dependencies", "optionalDependencies", "peerDependencies", "devDependencies"]
    .map((list) => (manifest?.[list] as Record<string, unknown> | undefined)?.[name])
    .find((each) => typeof each === "string");
  if (range === undefined) return undefined;
  const [, alias = name, versions = range] = /^npm:(@?[^@]+)@?(.*)$/.exec(range) ?? [];
  return { name: alias, major: majorOf(versions) };
};

/** Looks packages up by what is installed, and else by what package.json asks for. */
export class Packages {
  readonly #manifests = new Map<string, Manifest | undefined>();

  #manifest(folder: string): Manifest | undefined {
    if (!this.#manifests.has(folder))
      this.#manifests.set(folder, readJson(join(folder, "package.json")) as Manifest);
    return this.#manifests.get(folder);
  }

  dependency(name: string, importer: string): Dependency {
    const folders: string[] = [];
    for (let folder = dirname(importer); folder !== folders.at(-1); folder = dirname(folder))
      folders.push(folder);
    let declared: Dependency | undefined;
    for (const folder of folders) {
      const installed = this.#manifest(join(folder, "node_modules", name));
      if (installed)
        return { name: String(installed.name ?? name), major: majorOf(String(installed.version)) };
      declared ??= declaredIn(this.#manifest(folder), name);
      // Another major version further up was installed for some other package.
      if (declared?.major !== undefined) break;
    }
    return declared ?? { name, major: undefined };
  }
}

import { build } from "esbuild";
import * as routecase from "routecase";

const AsyncFunction = (async () => {}).constructor;

/** A package, whose source the linter never sees. */
const packageFor = (serve) => ({
  same: (value) => value,
  now: (callback) => callback(),
  wrap: (routes) => (req) => routes(req),
  combine: routecase.merge,
  answer: routecase.answerOf,
  host: ({ routes }) => serve(routes),
  load: (flags) => Object.assign(flags.deep?.[0] ?? flags, { on: true }),
  guard: (name) => routecase.header.string(name),
  handler: (callback) => () => `${callback()}`,
  reply: () => "ok",
});

const subsetsOf = (items) =>
  items.reduce((all, item) => all.flatMap((some) => [some, [...some, item]]), [[]]);

/** One function that runs the whole program. */
const compile = async (folder, entry) => {
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    packages: "external",
    write: false,
    logLevel: "silent",
  });
  const imports = [];
  const body = outputFiles[0].text.replace(
    /^import (?:\* as (\w+)|(\{[^}]*\})) from (".*");$/gm,
    (_, all, some, from) => {
      imports.push(`const ${all ?? some.replaceAll(" as ", ": ")} = packages[${from}];`);
      return "";
    },
  );
  return new AsyncFunction(
    "packages",
    "process",
    "seen",
    [...imports, body.replace(/^export \{[^}]*\};$/m, "")].join("\n"),
  );
};

const PREFIXES = [[], ["a"], ["a", "a"]];

/** Runs a program under each of its settings, and gives which cases it then has, and which of them can answer. */
export const runsOf = async (draft, folder) => {
  const program = await compile(folder, `${draft.files[0].name}.ts`);
  const variants = subsetsOf(draft.headers)
    .map((names) => Object.fromEntries(names.map((name) => [name, "1"])))
    .reverse();
  const runs = [];
  for (const set of subsetsOf([...draft.settings])) {
    const env = Object.fromEntries(set.map((name) => [name, "1"]));
    const [served, seen] = [[], new Set()];
    const serve = (routes) => served.push(routes);
    await program(
      { routecase, "routecase/node": { serve }, pkg: packageFor(serve) },
      { env },
      (id) => void seen.add(id),
    );
    const reaches = async (id, method, paths) => {
      const targets = paths.flatMap((segments) =>
        PREFIXES.map((prefix) => `/${[...prefix, ...segments].join("/")}`),
      );
      for (const headers of variants) {
        for (const target of targets) {
          for (const routes of served) {
            if (seen.has(id)) return true;
            await routes(routecase.request(method, target, { headers }));
          }
        }
      }
      return seen.has(id);
    };
    const [present, live] = [new Set(), new Set()];
    for (const { id, table, paths, existsIn } of draft.cases) {
      if (await reaches(id, "GET", paths)) live.add(id);
      else if (existsIn(env) && (await reaches(table, "PROBE", [[table]]))) present.add(id);
    }
    runs.push({ live, dead: present });
  }
  return runs;
};

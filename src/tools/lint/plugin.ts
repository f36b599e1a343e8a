import { resolve } from "node:path";
import type { Finding } from "../analysis/reachability/finding.js";
import { printable } from "../printable.js";
import { isSourceFile } from "../source/module.js";
import type { Place } from "../tables/place.js";
import { version } from "../version.js";
import { Application } from "./application.js";
import { check } from "./check.js";
import { type Diagnostic, RULES, type Rule } from "./diagnostic.js";
import { whyLeft } from "./fix/reasons.js";
import { planFor } from "./fix/reorder.js";
import { type Edit, editsFor } from "./fix/rewrite.js";
import { type FrameworkName, isFrameworkList } from "./framework-routes.js";
import { frameworkRoutesIn } from "./frameworks/read.js";
import { frameworksFor, hasOwnRoutes } from "./frameworks/wanted.js";

// The little of ESLint's API that is used, so that our types need no ESLint installed.
interface Position {
  line: number;
  column: number;
}

interface Context {
  readonly filename: string;
  readonly cwd: string;
  readonly settings: { readonly [name: string]: unknown };
  readonly sourceCode: { readonly text: string };
  report(problem: {
    loc: { start: Position; end: Position };
    messageId: string;
    data: Record<string, string>;
    fix: () => { range: [number, number]; text: string } | null;
  }): void;
}

interface RuleModule {
  meta: {
    type: "problem";
    docs: { description: string };
    messages: Record<string, string>;
    schema: [];
    fixable?: "code";
  };
  create(context: Context): { Program(): void };
}

/** A comment may be needed for a report that comes from another file, so only the command finds unused ones. */
type EditorRule = Exclude<Rule, "unused-disable">;

interface Plugin {
  meta: { name: string; version: string };
  rules: Record<EditorRule, RuleModule>;
  configs: {
    recommended: { name: string; plugins: Record<string, object>; rules: Record<string, "error" | "warn"> };
  };
}

interface Problem {
  readonly diagnostic: Diagnostic;
  edit(): Edit | undefined;
}

const pathsIn = ({ settings }: Context): string[] => {
  const { paths = [] } = (settings.routecase ?? {}) as { paths?: unknown };
  if (Array.isArray(paths) && paths.every((path) => typeof path === "string")) return paths;
  throw new TypeError('settings.routecase.paths takes a list of paths, such as ["src"]');
};

const frameworksIn = ({ settings }: Context): readonly FrameworkName[] | undefined => {
  const { frameworks } = (settings.routecase ?? {}) as { frameworks?: unknown };
  if (frameworks === undefined || isFrameworkList(frameworks)) return frameworks;
  throw new TypeError('settings.routecase.frameworks takes a list of "express" and "hono"');
};

const MAY_REGISTER =
  /\.\s*(?:use|route|get|post|put|patch|delete|head|options|all|on|openapi)\s*\(|\b(?:express|hono)\b/;

/** ESLint asks file by file, and an editor keeps it running while the project changes. */
const KEPT_MS = 30_000;
const projects = new Map<string, { readonly at: number; readonly hasOwn: boolean }>();

const recentlyHadOwnRoutes = (cwd: string): boolean => {
  let known = projects.get(cwd);
  if (!known || Date.now() - known.at > KEPT_MS) known = { hasOwn: hasOwnRoutes(cwd), at: Date.now() };
  projects.set(cwd, known);
  return known.hasOwn;
};

const problemOf = (app: Application, diagnostic: Diagnostic, finding: Finding<Place>): Problem => {
  const at = finding.kind === "unreachable" ? finding.placements[0]?.case.at : undefined;
  if (!at || (app.frameworks.modules.includes(at.module) && !at.link))
    return { diagnostic, edit: () => undefined };
  const {
    moves: [move],
    left,
  } = planFor(app.roots, [finding], app.project.modules);
  const hindrance = left.get(at);
  const reason = hindrance ? `. ${printable(whyLeft(app, at, hindrance))}` : "";
  return {
    diagnostic: { ...diagnostic, message: diagnostic.message + reason },
    edit: () => move && editsFor(move.moved.module, [move])?.[0],
  };
};

const problemsIn = (context: Context, overlaps: boolean): Problem[] => {
  const {
    cwd,
    sourceCode: { text },
  } = context;
  const file = resolve(cwd, context.filename);
  if (!isSourceFile(file)) return [];
  const frameworks = frameworksIn(context);
  const foreign =
    MAY_REGISTER.test(text) && (frameworks ? frameworks.length > 0 : !recentlyHadOwnRoutes(cwd));
  if (!foreign && !/\.\s*(?:with|when)\b|\bnamed\b|\broutecase\b/.test(text)) return [];
  const app = new Application([file, ...pathsIn(context)], { cwd, sources: { [file]: text } });
  const missing = app.failures.find(({ line }) => line === undefined);
  if (missing) throw new Error(`settings.routecase.paths: ${missing.file}: ${missing.message}`);
  if (foreign)
    app.frameworks = frameworkRoutesIn(
      app,
      frameworksFor(app, { frameworks }, () => false),
    );
  return [...check(app, { overlaps }).findings]
    .filter(([diagnostic]) => diagnostic.file === app.relative(file))
    .map(([diagnostic, finding]) => problemOf(app, diagnostic, finding));
};

const analyzed = new WeakMap<object, Problem[]>();

const ruleFor = (rule: EditorRule): RuleModule => ({
  meta: {
    type: "problem",
    docs: { description: RULES[rule].means },
    messages: { report: "{{message}}" },
    schema: [],
    ...(rule === "unreachable-case" && { fixable: "code" }),
  },
  create: (context) => ({
    Program() {
      // The rules share one analysis of a file. Overlaps cost more, so only their own rule asks for them.
      const problems =
        rule === "overlap"
          ? problemsIn(context, true)
          : (analyzed.get(context.sourceCode) ?? problemsIn(context, false));
      analyzed.set(context.sourceCode, problems);
      for (const { diagnostic, edit } of problems.filter((problem) => problem.diagnostic.rule === rule)) {
        const { line, column, message } = diagnostic;
        const written =
          context.sourceCode.text.split(/\r\n?|[\n\u2028\u2029]/)[line - 1]?.slice(column - 1) ?? "";
        const width = /^\w+/.exec(written)?.[0].length ?? 1;
        context.report({
          loc: { start: { line, column: column - 1 }, end: { line, column: column - 1 + width } },
          messageId: "report",
          data: { message },
          fix() {
            const found = edit();
            return found ? { range: [found.start, found.end], text: found.text } : null;
          },
        });
      }
    },
  }),
});

const names = Object.keys(RULES).filter((rule): rule is EditorRule => rule !== "unused-disable");
const recommended: Plugin["configs"]["recommended"] = {
  name: "routecase/recommended",
  plugins: {},
  rules: {
    "routecase/unreachable-case": "error",
    "routecase/invalid-pattern": "error",
    "routecase/non-exhaustive": "error",
    "routecase/shadowed-case": "warn",
    "routecase/guard-falls-through": "warn",
  },
};

/**
 * The rules of `route-lint` as an ESLint plugin, for flat configs.
 * @example
 * import routecase from "routecase/eslint";
 * export default [routecase.configs.recommended];
 */
export const plugin: Plugin = {
  meta: { name: "routecase", version: version() },
  rules: Object.fromEntries(names.map((rule) => [rule, ruleFor(rule)])) as Plugin["rules"],
  configs: { recommended },
};
recommended.plugins.routecase = plugin;

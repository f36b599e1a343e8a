import type { Node } from "oxc-parser";
import { findExport, namespaceOf } from "../../../evaluation/link.js";
import { type Call, isApi, isCall, type Value } from "../../../evaluation/value.js";
import { Trait, traitsOf } from "../../../interpreter/state/symbolic.js";
import type { Project } from "../../../source/project.js";
import { keyName, unwrap } from "../../../source/syntax.js";
import { isGuard } from "../guard.js";
import { isForRequests } from "../pattern.js";
import { type Chain, isMatch } from "./calls.js";

/** The guard among the arguments of a `with` or a `when`. */
export const guardOf = ({ name, args }: Call): Value | undefined => {
  if (name === ".when") return args[0];
  return args.length === 3 && isGuard(args[1] as Value) ? args[1] : undefined;
};

/** The patterns among them. */
export const patternsOf = (link: Call): readonly Value[] => {
  const { name, args } = link;
  if (name === ".when") return [];
  if (guardOf(link)) return args.slice(0, 1);
  return args.at(-1)?.kind === "spread" ? args : args.slice(0, -1);
};

/** Whether the subject of a `match` is declared as routecase's `Req`, and not some other of that name. */
const isDeclaredRequest = (project: Project, { module, node }: Call): boolean => {
  const [subject] = node.type === "CallExpression" ? node.arguments : [];
  const annotation =
    subject && (module.scopes.bindings.get(unwrap(subject))?.id.typeAnnotation as Node | undefined);
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  if (type?.type !== "TSTypeReference") return false;
  const { typeName } = type;
  const first = typeName.type === "TSQualifiedName" ? typeName.left : typeName;
  const specifier =
    first.type === "Identifier" ? module.scopes.topLevel.get(first.name)?.id.parent : undefined;
  if (specifier?.parent?.type !== "ImportDeclaration") return false;
  const written =
    typeName.type === "TSQualifiedName"
      ? typeName.right
      : specifier.type === "ImportSpecifier" && specifier.imported;
  const name = written ? keyName(written, false) : undefined;
  const from = namespaceOf(project, specifier.parent.source.value, module);
  if (from?.kind !== "namespace" || name === undefined) return isApi(from, "") && name === "Req";
  const target = findExport(project, from.module, name);
  return target !== undefined && "value" in target && isApi(target.value, "Req");
};

/** Whether a link can only be meant for a request. */
export const isRouteLink = (link: Call, lenient: boolean): boolean =>
  isApi(link.args.at(-1), "unmatched") ||
  (link.name === ".with" && patternsOf(link).some((pattern) => isForRequests(pattern, lenient)));

/** Whether a chain matches requests, and not some other value. */
export const holdsRoutes = (project: Project, { root, links }: Chain): boolean => {
  if (!isMatch(root)) return true;
  const [subject] = root.args;
  if (subject?.kind !== "unknown" && !isCall(subject, "request")) return false;
  return (
    isCall(subject, "request") ||
    (traitsOf(subject) & Trait.request) !== 0 ||
    links.some((link) => isRouteLink(link, true)) ||
    isDeclaredRequest(project, root)
  );
};

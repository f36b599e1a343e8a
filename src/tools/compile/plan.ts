import type { CallExpression, Node } from "oxc-parser";
import type { Evaluator } from "../evaluation/evaluate.js";
import { isApi, type Value } from "../evaluation/value.js";
import { addsCase, type Chain } from "../source/chain.js";
import type { Module } from "../source/module.js";
import type { MethodCall } from "../source/syntax.js";
import { isFilter, isRoutePattern } from "./builders.js";
import { effectIn } from "./closure.js";
import { Constancy } from "./constant.js";
import { Definitions } from "./definition.js";
import { type Insertion, withRequestParameter } from "./request-parameter.js";

/** How to rewrite one chain. */
export interface Plan {
  readonly chain: Chain;
  /** The call of `match`, and the function of the runtime that follows its rules. */
  readonly root: CallExpression;
  readonly runner: "run" | "runTsPattern";
  /** The links and the kinds of their arguments, as the runtime's `site` reads them. */
  readonly layout: string;
  readonly args: readonly Node[];
  /** As in `Constancy`. */
  readonly settled: readonly string[];
  readonly watched: readonly string[];
  readonly insertions: readonly Insertion[];
}

/** Why a chain is left as it is. */
export interface Obstacle {
  readonly node: Node;
  readonly reason: string;
}

/** The fewest and the most arguments of each link. */
const ARITY: Readonly<Record<string, readonly [number, number]>> = {
  with: [2, Number.POSITIVE_INFINITY],
  when: [2, 2],
  otherwise: [1, 1],
  exhaustive: [0, 1],
  run: [0, 0],
  returnType: [0, 0],
  narrow: [0, 0],
};

const isEsModule = ({ file, program }: Module): boolean =>
  !/\.c[jt]s$/.test(file) && program.body.some(({ type }) => /^(?:Import|Export)/.test(type));

const shapeObstacle = (root: CallExpression, links: readonly MethodCall[]): Obstacle | undefined => {
  const last = links.at(-1) as MethodCall;
  if (!/^(?:exhaustive|otherwise|run)$/.test(last.name)) {
    return {
      node: last.property,
      reason: "the chain does not end here in .exhaustive(), .otherwise() or .run()",
    };
  }
  for (const { call, name, property } of [{ call: root, name: "otherwise", property: root }, ...links]) {
    const [fewest, most] = ARITY[name] as readonly [number, number];
    const spread = call.arguments.find(({ type }) => type === "SpreadElement");
    if (spread) return { node: spread, reason: "the arguments are spread, so their number is not known" };
    if (call.optional || call.arguments.length < fewest || call.arguments.length > most) {
      return { node: property, reason: "this call does not have the arguments that it takes" };
    }
  }
  return undefined;
};

/** The plan for a chain, or why there is none; `undefined` if the chain does not match requests. */
export const planOf = (chain: Chain, module: Module, evaluator: Evaluator): Plan | Obstacle | undefined => {
  const { root, links } = chain;
  if (root.type !== "CallExpression") return undefined;
  const read = (node: Node): Value => evaluator.value(node, evaluator.top(module));
  const match = read(root.callee);
  if (!isApi(match, "match") && !isApi(match, "ts-pattern.match")) return undefined;
  const firsts = links.flatMap(({ name, call }) => (name === "with" ? call.arguments.slice(0, 1) : []));
  if (!firsts.some((first) => isRoutePattern(read(first)))) return undefined;
  if (!isEsModule(module)) return { node: root, reason: "the file is CommonJS" };
  const definitions = new Definitions(evaluator.project);
  const proved = definitions.of(root.callee, module);
  if (proved.kind !== "api")
    return { node: root.callee, reason: "this may not always be the library's match" };
  const misshapen = shapeObstacle(root, links);
  if (misshapen) return misshapen;

  const layout: string[] = [];
  const args: Node[] = [];
  const settled: string[] = [];
  const watched: string[] = [];
  const insertions: Insertion[] = [];
  for (const link of links) {
    if (!addsCase(link.name) && link !== links.at(-1)) continue;
    const written = link.call.arguments;
    let kinds = "";
    for (const [at, node] of written.entries()) {
      const between = link.name === "with" && written.length === 3 && at === 1;
      const value = between ? read(node) : undefined;
      const isPattern = value ? value.kind === "array" : link.name === "with" && at < written.length - 1;
      const constancy = new Constancy(node, module, definitions);
      const { found } = constancy;
      if (isPattern && found.kind === "variable") {
        return {
          node: found.node,
          reason: "this part of a pattern may differ from one request to the next",
        };
      }
      const effect = effectIn(node);
      if (effect)
        return { node: effect, reason: "this must be evaluated for every request, whichever case wins" };
      const isHandler = link.name === "with" && at === written.length - 1;
      const parameter = isHandler ? withRequestParameter(node, root.arguments[0] as Node, module) : undefined;
      if (parameter) {
        kinds += "c";
        insertions.push(...parameter);
      } else if (isPattern || (found.kind !== "variable" && constancy.watched.length === 0)) {
        kinds += "c";
        settled.push(...constancy.settled);
        watched.push(...constancy.watched);
        // The tree is built from the members of a pair, which other code may be able to replace.
        if (isPattern && found.kind === "shared" && found.content === "unknown") {
          watched.push(...[0, 1].map((index) => `(${module.text.slice(node.start, node.end)})?.[${index}]`));
        }
      } else kinds += !value || value.kind === "function" || isFilter(value) ? "v" : "?";
      args.push(node);
    }
    layout.push(`${link.name}:${kinds}`);
  }
  const runner = proved.name === "match" ? "run" : "runTsPattern";
  const once = (texts: readonly string[]): string[] => [...new Set(texts)];
  return {
    chain,
    root,
    runner,
    layout: layout.join(" "),
    args,
    settled: once(settled),
    watched: once(watched),
    insertions,
  };
};

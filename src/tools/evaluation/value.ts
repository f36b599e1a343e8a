import type { Node } from "oxc-parser";
import type { Module } from "../source/module.js";
import type { Binding } from "../source/scope.js";
import type { FunctionNode } from "../source/syntax.js";

/** A piece of source. */
export interface SourceNode {
  readonly module: Module;
  readonly node: Node;
}

/** Where an expression is evaluated: at the top of a module, or in one call of a function. */
export interface Frame {
  readonly module: Module;
  readonly call?: { readonly callee: FunctionValue; readonly args: readonly Value[] };
  readonly known: Map<Node | Binding, Value>;
}

export type Primitive = string | number | bigint | boolean | null | undefined | RegExp;

/** What only running the program would tell. Two that are the same object are the same value. */
export interface Unknown extends SourceNode {
  readonly kind: "unknown";
  members?: Map<string, Unknown>;
}

export interface FunctionValue {
  readonly kind: "function";
  readonly node: FunctionNode;
  readonly frame: Frame;
}

/** An export of a library that we know, by its dotted name: `param.int`, `P.union`, `ts-pattern.match`. */
export interface Api {
  readonly kind: "api";
  readonly name: string;
}

/**
 * A call into a known library, kept as written. `name` is that of an `Api`; or, with a `receiver`,
 * `.method` for a method of another call's result and `()` for a call of that result.
 */
export interface Call extends SourceNode {
  readonly kind: "call";
  readonly name: string;
  readonly receiver?: Value;
  readonly args: readonly Value[];
}

export interface ObjectValue {
  readonly kind: "object";
  readonly members: ReadonlyMap<string, Value>;
  /** Where each member's key is written. */
  readonly keys: ReadonlyMap<string, SourceNode>;
}

/** What can be told of an expression's value without running it. */
export type Value =
  | Unknown
  | FunctionValue
  | Api
  | Call
  | ObjectValue
  | { readonly kind: "primitive"; readonly value: Primitive }
  | { readonly kind: "array"; readonly items: readonly Value[] }
  | { readonly kind: "namespace"; readonly module: Module }
  /** An object that is more than plain data, such as an instance of a class. */
  | ({ readonly kind: "reference" } & SourceNode)
  /** A spread of something unknown, among the arguments of a call: it stands for any number of them. */
  | ({ readonly kind: "spread" } & SourceNode);

export const primitive = (value: Primitive): Value => ({ kind: "primitive", value });

export const UNDEFINED: Value = primitive(undefined);

export const unknown = ({ module, node }: SourceNode): Unknown => ({ kind: "unknown", module, node });

export const stringOf = (value: Value | undefined): string | undefined =>
  value?.kind === "primitive" && typeof value.value === "string" ? value.value : undefined;

export const isApi = (value: Value | undefined, name: string): boolean =>
  value?.kind === "api" && value.name === name;

export const isCall = (value: Value | undefined, name: string): value is Call & { name: typeof name } =>
  value?.kind === "call" && value.name === name;

/** Whether a value is truthy, if that is known. */
export const truthOf = (value: Value): boolean | undefined => {
  if (value.kind === "primitive") return Boolean(value.value);
  return value.kind === "array" || value.kind === "object" || value.kind === "function" ? true : undefined;
};

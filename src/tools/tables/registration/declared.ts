import type { Node } from "oxc-parser";
import type { Module } from "../../source/module.js";
import { keyName } from "../../source/syntax.js";

/** The imported type that a parameter is declared with, as in `app: express.Express`. */
export const importedTypeOf = (
  parameter: Node,
  module: Module,
): { specifier: string; name: string } | undefined => {
  const declared = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
  const type = (declared as { typeAnnotation?: { typeAnnotation: Node } | null }).typeAnnotation
    ?.typeAnnotation;
  if (type?.type !== "TSTypeReference") return undefined;
  const { typeName } = type;
  const local = typeName.type === "TSQualifiedName" ? typeName.left : typeName;
  const specifier =
    local.type === "Identifier" ? module.scopes.topLevel.get(local.name)?.id.parent : undefined;
  if (specifier?.parent?.type !== "ImportDeclaration") return undefined;
  const imported = specifier.type === "ImportSpecifier" ? keyName(specifier.imported, false) : undefined;
  const name = typeName.type === "TSQualifiedName" ? typeName.right.name : imported;
  return name === undefined ? undefined : { specifier: specifier.parent.source.value, name };
};

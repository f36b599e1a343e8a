import type { Documentation } from "../../pattern/table.js";
import type { Components } from "./components.js";
import type { Endpoint } from "./endpoints.js";
import { inputsOf } from "./guard-inputs.js";
import { both, either, type Inputs, NOTHING } from "./inputs.js";
import { type PathTemplate, pathTemplateOf } from "./path-template.js";
import { addContent, responsesOf } from "./responses.js";
import type { Content, JsonSchema, Operation } from "./types.js";

const FORM_TYPES = ["application/x-www-form-urlencoded", "multipart/form-data"];

/** Unless told otherwise, a client sends a nested object as JSON, where a form is read as `a[b]`. */
const encodingOf = (form: JsonSchema, components: Components): Content[string]["encoding"] => {
  const nested = Object.entries((components.resolve(form).properties ?? {}) as Record<string, JsonSchema>)
    .filter(([, field]) => components.resolve(field).type === "object")
    .map(([name]) => [name, { style: "deepObject", explode: true }]);
  return nested.length > 0 ? Object.fromEntries(nested) : undefined;
};

const requestBodyOf = ({ bodies }: Inputs, components: Components): Operation["requestBody"] => {
  const content: Content = {};
  for (const body of bodies) if (body) addContent(content, body.usual ?? body.type, body.schema ?? {});
  for (const form of FORM_TYPES.map((type) => content[type])) {
    if (form?.schema) form.encoding = encodingOf(form.schema, components);
  }
  return Object.keys(content).length > 0 ? { required: !bodies.includes(undefined), content } : undefined;
};

const unlessEmpty = <T>(items: readonly T[]): T[] | undefined => (items.length > 0 ? [...items] : undefined);

/** One operation for the cases that share a method and a path: a request may be for any of them. */
export const operationOf = (
  endpoints: readonly Endpoint[],
  path: PathTemplate,
  components: Components,
  place: string,
): Operation => {
  const cases = endpoints.map(({ parts, guards, documentation }) => {
    const parameters = pathTemplateOf(parts).parameters.map((parameter, at) => ({
      ...parameter,
      name: path.parameters[at]?.name as string,
    }));
    const asked = guards.map((guard) => inputsOf(guard, components, place));
    return { inputs: asked.reduce(both, { ...NOTHING, parameters }), replies: documentation.replies };
  });
  const inputs = cases.map((one) => one.inputs).reduce(either);
  const said = endpoints.map(({ documentation }) => documentation);
  const first = <Key extends keyof Documentation>(key: Key): Documentation[Key] =>
    said.find((one) => one[key] !== undefined)?.[key];
  const open = inputs.security.every((schemes) => schemes.length === 0);
  return {
    operationId: first("operationId"),
    summary: first("summary"),
    description: first("description"),
    tags: unlessEmpty([...new Set(said.flatMap(({ tags }) => tags ?? []))]),
    deprecated: said.every(({ deprecated }) => deprecated) || undefined,
    servers: unlessEmpty(inputs.hosts.map((host) => ({ url: `//${host}` }))),
    security: open
      ? undefined
      : inputs.security.map((schemes) => Object.fromEntries(schemes.map((name) => [name, []]))),
    parameters: unlessEmpty(inputs.parameters),
    requestBody: requestBodyOf(inputs, components),
    responses: responsesOf(cases, components, place),
  };
};

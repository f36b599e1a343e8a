import type { BodyFormat, FilterDescription } from "../../pattern/guard.js";
import { codecSchema, defaultOf } from "./codec-schema.js";
import type { Components } from "./components.js";
import { type Body, both, either, type Inputs, NOTHING } from "./inputs.js";
import type { JsonSchema, Parameter } from "./types.js";

type Of<Kind> = Extract<FilterDescription, { kind: Kind }>;

const asking = (some: Partial<Inputs>): Inputs => ({ ...NOTHING, ...some });

const securedBy = (scheme: string, optional: boolean | undefined, refusals: Inputs["refusals"]): Inputs =>
  asking({ security: optional ? [[scheme], []] : [[scheme]], refusals });

const STYLES: Readonly<Record<string, string>> = { ",": "form", " ": "spaceDelimited", "|": "pipeDelimited" };

const withParameter = (
  parameter: Parameter,
  refusals: Inputs["refusals"],
  components: Components,
): Inputs => {
  // OpenAPI has readers ignore parameters of these three names.
  const reserved = parameter.in === "header" ? parameter.name : "";
  if (reserved === "accept" || reserved === "content-type") return asking({ refusals });
  if (reserved !== "authorization") return asking({ parameters: [parameter], refusals });
  const scheme = components.schemeNamed(reserved, { type: "apiKey", in: "header", name: "Authorization" });
  return securedBy(scheme, !parameter.required, refusals);
};

const fieldInputs = (field: Of<"value">, components: Components): Inputs => {
  const { source, name, codec, optional, list, separator } = field;
  const one = codecSchema(codec);
  const schema = list ? { type: "array", items: one } : { ...one, default: defaultOf(codec, field.default) };
  const style = source === "query" && separator !== undefined ? STYLES[separator] : undefined;
  const parameter = {
    name,
    in: source,
    required: !optional,
    schema,
    ...(style && { style, explode: false }),
  };
  const takesAll = optional && codec.type === "string" && source !== "query";
  return withParameter(parameter, takesAll ? [] : [400], components);
};

/** The members of a query's schema, each as a parameter. */
const queryInputs = (whole: JsonSchema, components: Components, depth = 0): Inputs => {
  const schema = components.resolve(whole);
  const inside = (members: unknown): Inputs[] =>
    depth < 8 ? ((members ?? []) as JsonSchema[]).map((one) => queryInputs(one, components, depth + 1)) : [];
  const parameters = Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).map(
    ([name, member]): Parameter => ({
      name,
      in: "query",
      required: Array.isArray(schema.required) && schema.required.includes(name),
      schema: member,
      description: member.description as string | undefined,
      ...(components.resolve(member).type === "object" && { style: "deepObject", explode: true }),
    }),
  );
  const choices = inside(schema.anyOf ?? schema.oneOf);
  const parts = [...inside(schema.allOf), ...(choices.length > 0 ? [choices.reduce(either)] : [])];
  if (depth === 0 && parameters.length + parts.length === 0) {
    // A record: an exploded object stands for any keys.
    parameters.push({
      name: "query",
      in: "query",
      required: false,
      schema: whole,
      style: "form",
      explode: true,
    });
  }
  return parts.reduce(both, asking({ parameters, refusals: [400] }));
};

const BINARY = { type: "string", format: "binary" };
const BODIES: Readonly<Record<BodyFormat, Body>> = {
  json: { type: "application/json", schema: {} },
  form: { type: "application/x-www-form-urlencoded", schema: { type: "object" } },
  multipart: { type: "multipart/form-data", schema: { type: "object" } },
  text: { type: "*/*", usual: "text/plain", schema: { type: "string" } },
  bytes: { type: "*/*", usual: "application/octet-stream", schema: BINARY },
  stream: { type: "*/*", usual: "application/octet-stream", schema: BINARY },
};

const bodyInputs = ({ format, types, options }: Of<"body">, schema: JsonSchema | undefined): Inputs => {
  const body = { ...BODIES[format], ...(schema && { schema }) };
  const raw = format === "bytes" || format === "stream";
  const limited = format !== "stream" || options.limit !== undefined;
  return asking({
    bodies: types?.map((type) => ({ type, schema: body.schema })) ?? [body],
    refusals: [...(raw ? [] : [400, 415]), ...(limited ? [413] : []), ...(schema ? [422] : [])],
  });
};

const authScheme = ({ scheme, prefix }: Of<"auth">, components: Components): string => {
  if (prefix === undefined) return components.schemeNamed(scheme, { type: "http", scheme });
  // Viewers and generators know no `http` scheme that is not registered.
  const description = `The word "${prefix}", a space, then the token`;
  return components.schemeNamed(prefix, { type: "apiKey", in: "header", name: "Authorization", description });
};

/** A document is published, so it never holds the value that `header.is` wants of a header with such a name. */
const SECRET = /auth|key|token|secret|pass|sign|cookie|session|credential/;

/** What a guard asks of a request. `place` names its case, for a warning. */
export const inputsOf = (guard: FilterDescription, components: Components, place: string): Inputs => {
  const inside = (inner: FilterDescription): Inputs => inputsOf(inner, components, place);
  const schemaOf = (schema: unknown, what: string): JsonSchema =>
    components.schemaOf(schema, "input", `the ${what} of ${place}`);
  switch (guard.kind) {
    case "value":
      return fieldInputs(guard, components);
    case "query-schema":
      return queryInputs(schemaOf(guard.schema, "query"), components);
    case "header-is": {
      const { name, value } = guard;
      if (SECRET.test(name)) {
        return securedBy(components.schemeNamed(name, { type: "apiKey", in: "header", name }), false, [404]);
      }
      const schema = { type: "string", const: value };
      return withParameter({ name, in: "header", required: true, schema }, [404], components);
    }
    case "host":
      return asking({ hosts: [guard.name], refusals: [404] });
    case "accepts":
      return asking({ offers: [guard.type], refusals: [406] });
    case "content-type":
      return asking({ bodies: [{ type: guard.type, schema: undefined }], refusals: [415] });
    case "body":
      return bodyInputs(guard, guard.schema === undefined ? undefined : schemaOf(guard.schema, "body"));
    case "auth":
      return securedBy(authScheme(guard, components), guard.optional, [401]);
    case "always":
      return NOTHING;
    case "custom": {
      if (!guard.credentials) return asking({ refusals: ["4XX"] });
      const { source, name, optional } = guard.credentials;
      return securedBy(components.schemeNamed(name, { type: "apiKey", in: source, name }), optional, [
        401,
        "4XX",
      ]);
    }
    case "and":
      return both(inside(guard.left), inside(guard.right));
    case "or":
      return either(inside(guard.left), inside(guard.right));
    case "not":
      return asking({ refusals: [404] });
    case "recover":
      return { ...either(inside(guard.inner), NOTHING), refusals: ["4XX"] };
    case "map":
    case "required":
      return inside(guard.inner);
  }
};

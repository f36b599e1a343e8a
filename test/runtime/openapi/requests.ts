// Requests made from an OpenAPI document alone, as a generated client would make them.
import fc from "fast-check";

const DATES = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true });
// No URL can hold "." or ".." as a segment.
const TEXT = { unit: fc.constantFrom(..."ab7 é%&=+/?#;") };

const stringOf = ({ format, pattern, minLength = 0 }) => {
  if (format === "binary") return fc.constant(new File(["bytes"], "a.bin"));
  if (format === "uuid") return fc.uuid();
  if (format === "date") return DATES.map((date) => date.toISOString().slice(0, 10));
  if (format === "date-time") return DATES.map((date) => date.toISOString());
  return pattern ? fc.stringMatching(new RegExp(pattern)) : fc.string({ ...TEXT, minLength });
};

const valuesOf = (schema, document, depth = 0) => {
  const of = (inner) => valuesOf(inner, document, depth + 1);
  if (schema.$ref) return of(document.components.schemas[schema.$ref.split("/").at(-1)]);
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map(of));
  if (schema.enum || "const" in schema) return fc.constantFrom(...(schema.enum ?? [schema.const]));
  const requiredKeys = schema.required ?? [];
  const min = schema.minimum ?? -1000;
  const max = Math.min(schema.maximum ?? 1000, (schema.exclusiveMaximum ?? 1000) - 1);
  const members = Object.entries(schema.properties ?? {}).filter(
    ([key]) => depth < 6 || requiredKeys.includes(key),
  );
  return {
    string: () => stringOf(schema),
    boolean: () => fc.boolean(),
    integer: () => fc.integer({ min: Math.max(min, -1000), max }),
    number: () => fc.integer().map((whole) => whole / 8),
    array: () => fc.array(of(schema.items), { maxLength: schema.maxItems ?? 3 }),
    object: () =>
      fc.record(Object.fromEntries(members.map(([key, one]) => [key, of(one)])), { requiredKeys }),
  }[schema.type]();
};

const pairsOf = (name, value, { style, explode } = {}) => {
  if (style === "deepObject") return Object.entries(value).map(([key, one]) => [`${name}[${key}]`, one]);
  return explode === false ? [[name, value.join(",")]] : [value].flat().map((one) => [name, one]);
};

const encoded = (type, { encoding }, value) => {
  if (type.endsWith("json")) return JSON.stringify(value);
  if (!type.includes("form")) return value;
  const form = type.startsWith("multipart") ? new FormData() : new URLSearchParams();
  for (const [name, one] of Object.entries(value)) {
    for (const pair of pairsOf(name, one, encoding?.[name])) form.append(...pair);
  }
  return form;
};

/** Every key is "secret". */
const credentialsFor = ({ scheme, name, description, in: place }) => {
  if (scheme) return ["authorization", scheme === "basic" ? `Basic ${btoa("a:secret")}` : "Bearer secret"];
  const word = /"(\w+)"/.exec(description ?? "")?.[1];
  return place === "cookie" ? ["cookie", `${name}=secret`] : [name, word ? `${word} secret` : "secret"];
};

/** Requests for one operation, each as its parts. `requestOf` puts them together. */
export const partsFor = (document, { parameters = [], requestBody, security = [{}] }) =>
  fc.record({
    values: fc
      .tuple(
        ...parameters.map((parameter) => {
          const value = valuesOf(parameter.schema, document);
          return (parameter.required ? value : fc.option(value)).map((one) =>
            one === null ? [] : [[parameter, one]],
          );
        }),
      )
      .map((all) => all.flat()),
    credentials: fc
      .constantFrom(...security)
      .map((schemes) =>
        Object.keys(schemes).map((name) => credentialsFor(document.components.securitySchemes[name])),
      ),
    body: requestBody
      ? fc.oneof(
          ...Object.entries(requestBody.content).map(([type, media]) =>
            valuesOf(media.schema, document).map((value) => [type, encoded(type, media, value)]),
          ),
        )
      : fc.constant([]),
  });

export const requestOf = (method, template, { values, credentials, body: [type, body] }) => {
  const headers = new Headers(credentials);
  const search = new URLSearchParams();
  let path = template;
  for (const [parameter, value] of values) {
    const { name, in: place } = parameter;
    if (place === "path") path = path.replace(`{${name}}`, () => encodeURIComponent(value));
    if (place === "header") headers.set(name, value);
    if (place === "cookie") headers.append("cookie", `${name}=${encodeURIComponent(value)}`);
    for (const pair of place === "query" ? pairsOf(name, value, parameter) : []) search.append(...pair);
  }
  if (type && !type.includes("form")) headers.set("content-type", type);
  return new Request(`http://localhost${path}?${search}`, { method: method.toUpperCase(), headers, body });
};

import { match, P } from "ts-pattern";
import { flagCodec } from "../../../pattern/codec.js";
import type { BodyFormat } from "../../../pattern/guard.js";
import { essenceOf, offeredType } from "../../../pattern/media-type.js";
import type { Guard } from "../../analysis/table/guard.js";
import { type Call, stringOf, UNDEFINED, type Value } from "../../evaluation/value.js";
import type { Facts } from "./code/facts.js";
import { OPAQUE, readCodec, stringsOf } from "./codec.js";

const FORM_TYPES = ["application/x-www-form-urlencoded", "multipart/form-data"];

const isAbsent = (value: Value | undefined): boolean =>
  !value || (value.kind === "primitive" && !value.value);

const textsOf = (value: Value | undefined): string[] | undefined =>
  value?.kind === "array" ? stringsOf(value.items) : undefined;

/** The members of an options object that are set; `undefined` where it cannot be read. */
export const optionsOf = (value: Value | undefined): Map<string, Value> | undefined => {
  if (isAbsent(value)) return new Map();
  if (value?.kind !== "object") return undefined;
  return new Map(
    [...value.members].filter(([, each]) => each.kind !== "primitive" || each.value !== undefined),
  );
};

const readBody = (facts: Facts, format: BodyFormat, [first, second]: readonly Value[]): Guard | undefined => {
  const isOptions =
    first?.kind === "object" &&
    [...first.members.keys()].every((key) => /^(?:limit|depth|parts|keys|types)$/.test(key));
  const validated = /^(?:json|form|multipart)$/.test(format) && !isOptions;
  const given = optionsOf(validated ? second : first);
  if (!given) return undefined;
  const schema = validated && !isAbsent(first) ? first : undefined;
  let types = format === "form" && schema ? FORM_TYPES : undefined;
  const options: Record<string, number> = {};
  for (const [name, value] of given) {
    const listed = name === "types" && textsOf(value);
    if (listed) types = listed.map(essenceOf);
    else if (value.kind === "primitive" && typeof value.value === "number") options[name] = value.value;
    else return undefined;
  }
  return { kind: "body", format, schema, options, types, facts: schema && facts.of(schema, undefined) };
};

const readAuth = (facts: Facts, scheme: "bearer" | "basic", args: readonly Value[]): Guard | undefined => {
  const [verify = UNDEFINED, given] = args;
  const options = optionsOf(given);
  const word = options?.get("scheme");
  if (scheme === "bearer" && (!options || (word && stringOf(word) === undefined))) return undefined;
  return { kind: "auth", scheme, verify, prefix: stringOf(word), facts: facts.of(verify, verify) };
};

const readApiKey = (facts: Facts, [place, verify = UNDEFINED]: readonly Value[]): Guard | undefined => {
  const options = optionsOf(place);
  const source = options?.has("header") ? "header" : "cookie";
  const name = stringOf(options?.get(source));
  if (name === undefined) return undefined;
  const credentials = {
    source,
    name: source === "header" ? name.toLowerCase() : name,
    optional: false,
  } as const;
  return { kind: "custom", credentials, facts: facts.of(verify, verify) };
};

const readNegotiate = (offered: Value | undefined): Guard | undefined => {
  const [first, ...others] =
    textsOf(offered)?.map((type): Guard => ({ kind: "accepts", type: offeredType(type) })) ?? [];
  return (
    first && { kind: "map", inner: others.reduce((left, right) => ({ kind: "or", left, right }), first) }
  );
};

/** The filters whose first argument is a name or some other text. */
const readNamed = (facts: Facts, call: Call, text: string): Guard | undefined => {
  const [family, member = ""] = call.name.split(".");
  const [, second] = call.args;
  const name = family === "header" ? text.toLowerCase() : text;
  const value = stringOf(second);
  return match([family, member])
    .returnType<Guard | undefined>()
    .with(["host", ""], () => ({ kind: "host", name: text.toLowerCase() }))
    .with(["accepts", ""], () => ({ kind: "accepts", type: offeredType(text) }))
    .with(["contentType", ""], () => ({ kind: "content-type", type: essenceOf(text) }))
    .with(["header", "is"], () => (value === undefined ? undefined : { kind: "header-is", name, value }))
    .with(["signedCookie", ""], () => ({
      kind: "custom",
      credentials: { source: "cookie", name, optional: false },
      facts: { ...facts.of(call, undefined), decides: true },
    }))
    .with([P.union("query", "header", "cookie"), P._], ([source]) => {
      const isFlag = call.name === "query.flag";
      const codec = isFlag ? flagCodec : (readCodec(member, second) ?? OPAQUE);
      return {
        kind: "value",
        source,
        name,
        codec,
        optional: isFlag,
        list: false,
        facts: facts.of(call, second),
      };
    })
    .otherwise(() => undefined);
};

/** A call of one of the library's filters; `undefined` where its arguments cannot be read. */
export const readBuiltIn = (facts: Facts, call: Call): Guard | undefined => {
  const { name, args } = call;
  const [first] = args;
  const text = stringOf(first);
  if (args.some(({ kind }) => kind === "spread")) return undefined;
  return match(name)
    .returnType<Guard | undefined>()
    .with("bearer", "basic", (scheme) => readAuth(facts, scheme, args))
    .with("apiKey", () => readApiKey(facts, args))
    .with("negotiate", () => readNegotiate(first))
    .with(
      "query.schema",
      () => first && { kind: "query-schema", schema: first, facts: facts.of(first, undefined) },
    )
    .with("setting", "worker", "lambda.invocation", "Filter.of", () => ({
      kind: "always",
      name: text ?? name,
    }))
    .with("body.json", "body.form", "body.multipart", "body.text", "body.bytes", "body.stream", () =>
      readBody(facts, name.slice("body.".length) as BodyFormat, args),
    )
    .otherwise(() => (text === undefined ? undefined : readNamed(facts, call, text)));
};

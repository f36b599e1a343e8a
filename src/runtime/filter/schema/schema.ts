import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type IoTsDecoder, ioTsValidator, isIoTs } from "./io-ts.js";
import type { Validator } from "./issue.js";
import { zodValidator } from "./zod.js";

/**
 * What validates a query or a body: a Standard Schema, or a codec or `Decoder` of io-ts.
 * @example const checked = <S extends Schema>(schema: S) => signedIn.and(body.json(schema));
 */
export type Schema = StandardSchemaV1 | IoTsDecoder;

/**
 * What a schema gives.
 * @example type Car = OutputOf<typeof NewCar>;
 */
export type OutputOf<S> = S extends StandardSchemaV1
  ? StandardSchemaV1.InferOutput<S>
  : S extends IoTsDecoder<infer Output>
    ? Output
    : never;

/** Where a schema takes anything, as one that coerces does, what it gives is the better guide. */
type Guided<Input, Output> = unknown extends Input
  ? Output
  : Input extends string | number | Date | Blob
    ? Input
    : Input extends readonly unknown[]
      ? Readonly<{
          [At in keyof Input]: Guided<Input[At], Output extends readonly (infer Item)[] ? Item : unknown>;
        }>
      : {
          [Key in keyof Input]: Guided<
            Input[Key],
            Key extends keyof NonNullable<Output> ? NonNullable<Output>[Key] : unknown
          >;
        };

/** What a client sends for a schema. */
export type InputOf<S> = S extends StandardSchemaV1
  ? Guided<StandardSchemaV1.InferInput<S>, StandardSchemaV1.InferOutput<S>>
  : S extends { readonly _O: infer Encoded }
    ? Encoded
    : OutputOf<S>;

const isStandard = (schema: unknown): schema is StandardSchemaV1 =>
  typeof (schema as StandardSchemaV1 | undefined)?.["~standard"]?.validate === "function";

export const isSchema = (schema: unknown): schema is Schema => isStandard(schema) || isIoTs(schema);

/** `mayWait` says that the caller waits anyway. Otherwise a synchronous schema must make no promise. */
export const validatorOf = (schema: unknown, caller: string, mayWait: boolean): Validator => {
  if (isStandard(schema)) {
    const standard = schema["~standard"];
    return standard.vendor === "zod" ? zodValidator(schema, mayWait) : (value) => standard.validate(value);
  }
  if (isIoTs(schema)) return ioTsValidator(schema);
  throw new TypeError(
    `${caller}() takes a Standard Schema, such as one from zod or valibot, or an io-ts codec`,
  );
};

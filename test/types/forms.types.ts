import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type } from "arktype";
import * as t from "io-ts";
import * as D from "io-ts/lib/Decoder.js";
import {
  body,
  cookie,
  type Filter,
  type Limits,
  negotiate,
  type OutputOf,
  query,
  type Schema,
} from "routecase";
import { expectTypeOf } from "vitest";
import { z } from "zod";

declare const valuesOf: <Values>(filter: { readonly "~values": Values }) => Values;

expectTypeOf(valuesOf(query.flag("draft"))).toEqualTypeOf<{ draft: boolean }>();
expectTypeOf(valuesOf(query.int("id").list({ separator: "," }))).toEqualTypeOf<{ id: number[] }>();
expectTypeOf(valuesOf(cookie.dateTime("seen"))).toEqualTypeOf<{ seen: Date }>();
expectTypeOf(valuesOf(negotiate(["text/html", "text/csv"]))).toEqualTypeOf<{
  type: "text/html" | "text/csv";
}>();

expectTypeOf(valuesOf(body.multipart()).body).toEqualTypeOf<FormData>();
expectTypeOf(valuesOf(body.multipart({ parts: 2 })).body).toEqualTypeOf<FormData>();
expectTypeOf(valuesOf(body.multipart(z.object({ a: z.instanceof(File) }))).body).toEqualTypeOf<{ a: File }>();
expectTypeOf(valuesOf(body.json({ types: ["text/plain"] })).body).toBeUnknown();
expectTypeOf(valuesOf(body.json(z.number(), { types: ["text/plain"] })).body).toBeNumber();
// @ts-expect-error Only JSON comes under other types.
body.form({ types: ["text/plain"] });

// A schema gives its output, whichever library it is from.
const Seats = new t.Type<number, string>("Seats", t.number.is, (input) => t.success(Number(input)), String);
expectTypeOf(valuesOf(body.json(t.type({ seats: Seats }))).body).toEqualTypeOf<{ seats: number }>();
expectTypeOf(valuesOf(query.schema(t.partial({ q: t.string }))).query).toEqualTypeOf<{ q?: string }>();
expectTypeOf(valuesOf(body.form(D.struct({ q: D.string }))).body).toEqualTypeOf<{ q: string }>();
expectTypeOf(valuesOf(body.json(type({ q: "string" }))).body).toEqualTypeOf<{ q: string }>();
expectTypeOf(valuesOf(body.json(z.string().transform(Number))).body).toBeNumber();
export const checked = <S extends Schema>(schema: S): Filter<{ body: OutputOf<S> }> => body.json(schema);

// Programs that name every limit of the first release, or wrap a Standard Schema, still compile.
export const limits: Limits = { body: 1, multipart: 1, parts: 1, depth: 1, queryKeys: 1 };
export const standard = <S extends StandardSchemaV1>(
  schema: S,
): Filter<{ body: StandardSchemaV1.InferOutput<S> }> => body.json(schema);
export const standardQuery = <S extends StandardSchemaV1>(
  schema: S,
): Filter<{ query: StandardSchemaV1.InferOutput<S> }> => query.schema(schema);
export const zodOnly = <S extends z.ZodType<{ id: number }>>(schema: S) =>
  body.json(schema).map(({ body }) => ({ id: body.id }));
export const giving = <T>(schema: z.ZodType<T>): Filter<{ body: T }> => body.form(schema);

// zod's Standard Schema first tries a value synchronously. It drops the promise of an async refinement that it
// meets there, and if that rejects, the process ends. So a schema that could hold one is run another way.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { andThen, isPromise } from "../../fp.js";
import type { Issue, Result, Validator } from "./issue.js";

type Definition = Readonly<Record<string, unknown>>;

interface Payload {
  readonly value: unknown;
  readonly issues: unknown[];
}

/** zod 4 has `_zod`, and zod 3 `_def`. */
interface Zod extends StandardSchemaV1 {
  readonly _zod?: {
    readonly def: Definition;
    run?(payload: Payload, context: object): Payload | Promise<Payload>;
  };
  readonly _def?: Definition;
  safeParseAsync?(value: unknown): Promise<{ data?: unknown; error?: { issues: readonly Issue[] } }>;
}

const TRANSFORMS = /^(?:transform|lazy|promise|ZodEffects|ZodLazy|ZodPromise)$/;

/** What the user's functions in a schema may do. One that is too large to look through may do anything. */
const callbacksIn = (schema: Zod): "none" | "check" | "transform" => {
  const found = new Set<unknown>([schema]);
  let checks = false;
  for (const each of found) {
    const definition = (each as Zod)._zod?.def ?? (each as Zod)._def;
    if (!definition || found.size > 5000 || definition.transform) return "transform";
    const kind = String(definition.check ?? definition.typeName ?? definition.type);
    if (TRANSFORMS.test(kind)) return "transform";
    checks ||= kind === "custom";
    const shape = typeof definition.shape === "function" ? definition.shape() : definition.shape;
    // A default is left unread, since its getter runs the user's function.
    const parts = Object.keys(definition).flatMap((key) => (key === "defaultValue" ? [] : definition[key]));
    for (const part of [...parts, ...Object.values(shape ?? {})]) {
      if ((part as Zod | undefined)?._zod ?? (part as Zod | undefined)?._def) found.add(part);
    }
  }
  return checks ? "check" : "none";
};

const carefully = (schema: Zod, mayWait: boolean, plainly: Validator): Validator => {
  const { _zod: core, safeParseAsync } = schema;
  if (!safeParseAsync) return plainly;
  const waiting = async (value: unknown): Promise<Result> => {
    const { data, error } = await safeParseAsync.call(schema, value);
    return error ? { issues: error.issues } : { value: data };
  };
  if (mayWait) return waiting;
  const run = core?.run?.bind(core);
  if (!run) return plainly;
  // Only this run both allows a promise and makes none needlessly. Its issues have no messages yet.
  return (value) => {
    const ran = run({ value, issues: [] }, { async: true });
    return andThen(ran, (payload) =>
      payload.issues.length === 0
        ? { value: payload.value }
        : isPromise(ran)
          ? waiting(value)
          : plainly(value),
    );
  };
};

/** An inline `match` makes its filters anew for every request. */
const known = /* @__PURE__ */ new WeakMap<Zod, ReturnType<typeof callbacksIn>>();

export const zodValidator = (schema: Zod, mayWait: boolean): Validator => {
  const standard = schema["~standard"];
  const plainly: Validator = (value) => standard.validate(value);
  // Found on first use, when a schema that refers to itself is complete.
  let callbacks: ReturnType<typeof callbacksIn> | undefined;
  let chosen: Validator | undefined;
  const validate: Validator = (value) => {
    callbacks ??= known.get(schema) ?? known.set(schema, callbacksIn(schema)).get(schema);
    chosen ??= callbacks === "none" ? plainly : carefully(schema, mayWait, plainly);
    return chosen(value);
  };
  return Object.assign(validate, { transforms: () => callbacks === "transform" });
};

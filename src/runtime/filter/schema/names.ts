// A Standard Schema does not list its keys, but it can be watched asking for them.
import { setOwn } from "../../../pattern/extract.js";
import { endOfName } from "../../../pattern/keys.js";
import { RejectionError } from "../../http/rejection.js";
import { dataOf, type FormField, fieldsOf } from "../parse/form-field.js";
import { type KeyTree, nest, type Submitted } from "../parse/nest.js";
import { breaksConstraint } from "./faults.js";
import { keysOf, type Result, unreadable } from "./issue.js";
import { probe, type Trials } from "./trials.js";

interface Watched {
  readonly result: Result;
  /** The keys that it asked for and that were not there. */
  readonly missed: Set<string>;
  /** Whether it asked for some key by its name, and not only for those that it had listed. */
  readonly hasNames: boolean;
  /** Whether it listed the keys, or gave the object back whole. */
  readonly takesAll: boolean;
}

function* watched(data: object): Trials<Watched> {
  const missed = new Set<string>();
  let listed = false;
  let hasNames = false;
  const ask = (key: string | symbol): void => {
    if (typeof key !== "string" || key === "then" || key in Object.prototype) return;
    hasNames ||= !listed;
    if (!Object.hasOwn(data, key)) missed.add(key);
  };
  const asking =
    <Answer>(answer: (target: object, key: string | symbol) => Answer) =>
    (target: object, key: string | symbol): Answer => {
      ask(key);
      return answer(target, key);
    };
  const proxy = new Proxy(data, {
    get: asking(Reflect.get),
    has: asking(Reflect.has),
    getOwnPropertyDescriptor: asking(Reflect.getOwnPropertyDescriptor),
    ownKeys(target) {
      listed = true;
      return Reflect.ownKeys(target);
    },
  });
  const result = yield proxy;
  // A schema that works on a copy shows its names only in its issues.
  for (const issue of result.issues ?? []) ask(keysOf(issue)[0] ?? "then");
  const whole = !result.issues && result.value === proxy;
  return { result: whole ? { value: data } : result, missed, hasNames, takesAll: listed || whole };
}

/** The first name under which something unreadable was sent that the schema would have read. */
function* faultRead({ faults }: KeyTree, data: object, seen: Watched): Trials<string | undefined> {
  const names = [...faults.keys()];
  const asked = names.find((name) => seen.missed.has(name));
  if (asked !== undefined || names.length === 0 || !seen.takesAll) return asked;
  if (!seen.hasNames) return names[0];
  // It names some keys and lists all. It may check the others, or only copy them: no check passes a symbol.
  const marked = { ...data };
  for (const name of names) setOwn(marked, name, Symbol(name));
  const { issues } = yield* probe(marked);
  return issues && issues.length !== seen.result.issues?.length ? names[0] : undefined;
}

/** The form with no key nested, where a schema that takes any key, such as a record of text, refuses groups. */
function* flatFields(
  submitted: Submitted,
  { hasNames, result }: Watched,
): Trials<[FormField, Result] | undefined> {
  const refusesGroups = result.issues?.every(
    (issue) => keysOf(issue).length === 1 && !breaksConstraint(issue),
  );
  if (hasNames || !refusesGroups) return undefined;
  const { root, faults } = nest(submitted, "all");
  const fields = fieldsOf(root, submitted.place === "query");
  const flat = faults.size === 0 ? yield* probe(dataOf(fields)) : undefined;
  return flat && !flat.issues ? [fields, flat] : undefined;
}

/** Each round finds the names of one more branch of a union. */
const ROUNDS = 4;

/**
 * The fields of a form under the names that a schema has for them, and its first result. `hub.mode` is left
 * whole where the schema asks for that key, and what cannot be read is left out where it asks for none of it.
 * @throws RejectionError past a limit, and for an unreadable key that the schema reads.
 */
export function* fieldsByName(submitted: Submitted): Trials<[FormField, Result]> {
  const names: string[] = [];
  for (let round = 1; ; round++) {
    const tree = nest(submitted, names);
    const fields = fieldsOf(tree.root, submitted.place === "query");
    const data = dataOf(fields) as object;
    if (!tree.nested && tree.faults.size === 0) return [fields, yield data];
    const seen = yield* watched(data);
    const more = [...seen.missed].filter(
      (name) =>
        endOfName(name) < name.length &&
        !names.includes(name) &&
        submitted.pairs.some(([key]) => key.startsWith(name)),
    );
    if (more.length > 0 && round < ROUNDS) {
      names.push(...more);
      names.sort((a, b) => b.length - a.length);
      continue;
    }
    const flat = yield* flatFields(submitted, seen);
    if (flat) return flat;
    const fault = yield* faultRead(tree, data, seen);
    if (fault === undefined) return [fields, seen.result];
    throw new RejectionError(unreadable(submitted.place, ...(tree.faults.get(fault) as [string, string])));
  }
}

import { capturesOf, type Part, restOf } from "../../pattern/part.js";
import { showMethods, showPath } from "../../pattern/show.js";
import type {
  CaseDescription,
  HandlerDescription,
  RouteDescription,
  RoutesDescription,
  Unseen,
} from "../../pattern/table.js";
import { roleOf } from "../match/role.js";
import { EVERY_PATH } from "../match/tree/entry.js";
import { ask, type Held } from "./ask.js";
import { caseOfNamed, casesOfChain, handlerNamed, type WrittenCase } from "./cases.js";
import { mayHandOn, mayMiss, nameOf, refuses, usesRequestAgain } from "./function-text.js";
import type { OuterValues } from "./stand-ins.js";

/** Where some routes stand in an application. */
interface Context {
  readonly prefix: readonly Part[];
  readonly outer: OuterValues;
  readonly settings: ReadonlyMap<object, unknown>;
  /** The routes around these, and the outline of each table among them. */
  readonly around: readonly unknown[];
}

/** Routes that make a copy of themselves to mount are new each time, but their cases repeat. */
const MOST_REPEATS = 4;
const DEEPEST = 200;

const unseen = (message: string, inside: RoutesDescription[] = []): Unseen => ({
  kind: "unseen",
  message,
  inside,
});

const at = ({ prefix }: Context): string => (prefix.length > 0 ? ` at ${showPath(prefix)}` : "");

const routesOf = ({ patterns }: Pick<CaseDescription, "patterns">): RouteDescription[] =>
  patterns.flatMap((pattern): readonly RouteDescription[] => {
    if (pattern.kind === "anything") return [{ methods: undefined, parts: EVERY_PATH }];
    return pattern.kind === "foreign" && pattern.mentions.length > 0 ? pattern.mentions : [pattern];
  });

const show = ({ methods, parts }: RouteDescription, prefix: readonly Part[] = []): string =>
  `${showMethods(methods)} ${showPath([...prefix, ...parts])}`;

const withKnown = (context: Context, values: unknown): Context => ({
  ...context,
  outer: { ...context.outer, known: { ...context.outer.known, ...(values as object) } },
});

const insideMount = (context: Context, written: WrittenCase, given: unknown): Context => {
  const routes = routesOf(written);
  const { known, names } = withKnown(context, given).outer;
  const captured = routes.flatMap(({ parts }) => capturesOf(parts).map(({ name }) => name || "args"));
  return {
    ...context,
    prefix: [...context.prefix, ...(routes[0]?.parts.slice(0, -1) ?? [])],
    outer: { known, names: names === "any" || written.guard ? "any" : [...names, ...captured] },
  };
};

const handsOn = (what: string): Unseen =>
  unseen(`${what} may hand requests to other routes. To have those seen, use mount() or merge()`);

const describeHandler = async (
  written: WrittenCase,
  context: Context,
  inlineIn: unknown,
): Promise<HandlerDescription> => {
  const { kind, routes, given, handler = written.handler, documentation } = roleOf(written.handler);
  if (kind === "unmatched") return { kind };
  if (kind === "mount") {
    const inner = await describe(routes, insideMount(context, written, given));
    return { kind: "routes", routes: inner, consumes: true };
  }
  if (kind === "routes" && written.position === 1)
    return { kind, routes: await describe(routes, context), consumes: false };
  const open = routesOf(written).find(({ parts }) => restOf(parts));
  const final = !open || kind === "final" || documentation?.replies;
  const handsOnward = mayHandOn(handler, written.position, inlineIn);
  return final || !handsOnward
    ? {
        kind: "function",
        mayMiss: kind === "final" || mayMiss(handler, handsOnward),
        refuses: refuses(handler),
      }
    : handsOn(`The handler ${nameOf(handler)} of ${show(open, context.prefix)}`);
};

/** One after the other, so that the user's functions are called in the order of writing. */
const inTurn = async <A, B>(items: readonly A[], change: (item: A) => Promise<B>): Promise<B[]> => {
  const results: B[] = [];
  for (const item of items) results.push(await change(item));
  return results;
};

const describeHeld = async (held: Held, owner: unknown, context: Context): Promise<RoutesDescription> => {
  switch (held.kind) {
    case "merge": {
      const inside = withKnown(context, held.outer);
      return { kind: "merge", members: await inTurn(held.members, (member) => describe(member, inside)) };
    }
    case "middleware": {
      const settings = held.setting ? new Map(context.settings).set(...held.setting) : context.settings;
      const inner = await describe(held.routes, { ...withKnown(context, held.outer), settings });
      return held.setting ? inner : { kind: "middleware", inner, builtIn: held.builtIn };
    }
    case "named": {
      const { routes, calls = [] } = held;
      const last = handlerNamed(calls, "unmatched") ?? calls.at(-1)?.[1][0];
      const hides = usesRequestAgain(owner) && (last === undefined || mayHandOn(last, 2, owner));
      const miss: CaseDescription = {
        patterns: [{ kind: "anything" }],
        guard: undefined,
        handler: hides
          ? handsOn(`Where its table has no route, ${nameOf(owner)}${at(context)}`)
          : { kind: "unmatched" },
        documentation: {},
        implicit: true,
      };
      const cases = [...routes.map((route) => caseOfNamed(route, calls)), miss];
      return { kind: "table", order: "written", cases };
    }
    default: {
      const written = casesOfChain(held.calls);
      const outline = written.flatMap((one) => routesOf(one).map((route) => show(route))).join("\n");
      if (context.around.filter((other) => other === outline).length >= MOST_REPEATS) {
        return unseen(`The routes ${nameOf(owner)}${at(context)} mount their like without end`);
      }
      const inside = { ...context, around: [...context.around, outline] };
      const cases = await inTurn(written, async (one) => {
        const { position, ...rest } = one;
        const handler = await describeHandler(one, inside, held.kind === "match" ? owner : undefined);
        return { ...rest, handler };
      });
      return { kind: "table", order: held.orderFree ? "specific" : "written", cases, owner };
    }
  }
};

const describe = async (routes: unknown, context: Context): Promise<RoutesDescription> => {
  const subject = `The function ${nameOf(routes)}${at(context)}`;
  if (context.around.includes(routes) || context.around.length > DEEPEST) {
    return unseen(`${subject} is mounted inside itself`);
  }
  const { held, doubt, changesReply } = await ask(routes, context.outer, context.settings);
  const inside = { ...context, around: [...context.around, routes] };
  const seen = await inTurn(held, (one) => describeHeld(one, routes, inside));
  const [only] = seen;
  if (!only) return unseen(`${subject} ${doubt}, so its routes cannot be seen`);
  if (doubt)
    return unseen(`${subject} ${doubt}, so it may have other routes than those that were seen`, seen);
  return changesReply ? { kind: "middleware", inner: only } : only;
};

/**
 * The table of a routes function or a `named` table. It calls each routes function once for each place where it is
 * used, and no guard, handler or middleware.
 * @throws TypeError for a malformed case, as a request that reached it would.
 */
export const describeRoutes = async (routes: unknown): Promise<RoutesDescription> => {
  const table = routes as { kind?: unknown; parse(req: unknown): { name: string } } | undefined;
  const asked = table?.kind === "named" ? (req: unknown) => table.parse(req).name : routes;
  if (typeof asked !== "function") {
    throw new TypeError(
      "Expected a function of a request, or a named table. Close a router() with .exhaustive()",
    );
  }
  return describe(asked, { prefix: [], outer: { known: {}, names: [] }, settings: new Map(), around: [] });
};

import type { Documentation } from "../../pattern/table.js";
import { roleOf, withRole } from "./role.js";

/** The same handler to every caller, with more said about it. The one given may serve other cases too. */
export const withDocumentation = (caller: string, more: Documentation, handler: unknown): unknown => {
  if (typeof more !== "object" || more === null || typeof handler !== "function" || "test" in handler) {
    throw new TypeError(`${caller}() takes an object, then the handler of a case`);
  }
  const role = roleOf(handler);
  const replies = more.replies && { ...role.documentation?.replies, ...more.replies };
  const documentation = { ...role.documentation, ...more, ...(replies && { replies }) };
  return withRole((...args: unknown[]) => handler(...args), { handler, ...role, documentation });
};

/**
 * A handler with words for `openapi`. On a `mount`, `tags`, `deprecated` and `hidden` go to every case inside.
 * @example .with([GET, path("cars")], documented({ summary: "List cars", tags: ["cars"] }, listCars))
 */
export const documented = <Args extends unknown[], const Out>(
  about: Omit<Documentation, "replies">,
  handler: (...args: Args) => Out,
): ((...args: Args) => Out) => withDocumentation("documented", about, handler) as typeof handler;

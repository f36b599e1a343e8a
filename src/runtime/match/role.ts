import type { Documentation } from "../../pattern/table.js";

/** What a handler of ours tells a description about itself, since no handler is run for one. */
export interface Role {
  /** `routes` is a routes function, and `final` a handler that may miss but hides no routes, as `files` is. */
  readonly kind?: "mount" | "routes" | "unmatched" | "final";
  /** For `mount` and `routes`: where the request goes. */
  readonly routes?: unknown;
  /** The values that a `mount` was given. */
  readonly given?: object;
  /** The function that `returns` or `documented` wraps. */
  readonly handler?: unknown;
  readonly documentation?: Documentation;
}

interface WithRole {
  "~role"?: Role;
}

export const withRole = <Handler>(handler: Handler, role: Role): Handler => {
  (handler as WithRole)["~role"] = role;
  return handler;
};

export const roleOf = (handler: unknown): Role => (handler as WithRole)["~role"] ?? {};

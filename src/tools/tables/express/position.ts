import type { Conditions, Facts } from "../registration/interpreter/facts.js";
import type { Paths } from "../registration/paths.js";
import { mounted } from "./mount.js";
import type { prefixesOf } from "./pattern.js";
import type { ExpressRouter } from "./routers.js";

/** Where a router stands in an application. */
export interface Position {
  readonly routers: readonly ExpressRouter[];
  readonly shown: string;
  /** Turns the paths that the router sees into those that clients send. */
  readonly outward: (paths: Paths) => Paths;
  readonly when: Conditions;
  readonly unskipped: Conditions;
  readonly group: string;
}

export const TOP: Position = {
  routers: [],
  shown: "",
  outward: (paths) => paths,
  when: [],
  unskipped: [],
  group: "",
};

/** A prefix and a path, each of which may be a list, for people to read. */
export const joined = (prefix: string, path: string): string =>
  prefix
    .split(" or ")
    .flatMap((head) =>
      path
        .split(" or ")
        .map((tail) =>
          head && tail === "/"
            ? head
            : head.replace(/\/$/, "") + (head && !tail.startsWith("/") ? "/" : "") + tail,
        ),
    )
    .join(" or ");

interface Mount {
  readonly shown: string;
  /** `undefined` where they are not known. The mounted routes are then compared only with each other. */
  readonly prefixes: ReturnType<typeof prefixesOf>;
}

/** The position of a mounted router. Without a `mount` it sees the path as it is. */
export const inside = (position: Position, mount: Mount | undefined, facts: Facts): Position => {
  if (!mount) return position;
  const { prefixes } = mount;
  const shown = joined(position.shown, mount.shown);
  if (!prefixes)
    return { ...position, shown, outward: TOP.outward, group: `${position.group} mount ${facts.fresh()}` };
  const prefixed = (paths: Paths): Paths =>
    prefixes.flatMap(({ when, prefix }) =>
      paths.map((each) => ({ when: [...when, ...each.when], language: mounted(prefix, each.language) })),
    );
  return { ...position, shown, outward: (paths) => position.outward(prefixed(paths)) };
};

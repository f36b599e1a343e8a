import type { FilterDescription } from "../../../pattern/guard.js";
import type { Guard, GuardFacts } from "../../analysis/table/guard.js";

/** Reads the filters of running routes. One description gives one guard, wherever it is used. */
export const guardReader = (): ((description: FilterDescription) => Guard) => {
  const read = new Map<FilterDescription, Guard>();
  const credentialed = new Map<string, object>();

  const factsOf = (filter: Extract<FilterDescription, { kind: "custom" }>): GuardFacts => {
    const { sees, credentials } = filter;
    // A filter and its `optional()` are two descriptions of one check.
    const place = credentials && `${credentials.source} ${credentials.name}`;
    if (place && !credentialed.has(place)) credentialed.set(place, filter);
    return {
      identity: sees && filter,
      likeness: place ? credentialed.get(place) : sees && filter,
      // Even one that takes no values may read a setting, which another table may have otherwise.
      seesValues: sees === "values" || [],
    };
  };

  const guardOf = (filter: FilterDescription): Guard => {
    if ("left" in filter) return { ...filter, left: reader(filter.left), right: reader(filter.right) };
    if ("inner" in filter)
      return {
        ...filter,
        inner: reader(filter.inner),
        facts: { identity: filter, likeness: filter, seesValues: true },
      };
    if (filter.kind === "value") return { ...filter, facts: { identity: filter.codec } };
    return filter.kind === "custom" ? { ...filter, facts: factsOf(filter) } : filter;
  };

  const reader = (description: FilterDescription): Guard => {
    if (!read.has(description)) read.set(description, guardOf(description));
    return read.get(description) as Guard;
  };
  return reader;
};

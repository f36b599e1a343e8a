import { PathLanguage } from "../../analysis/requests/path-language.js";
import { pathText, showText, splitUnknown } from "../registration/holes.js";
import {
  type Condition,
  type Conditions,
  contradict,
  type Facts,
} from "../registration/interpreter/facts.js";
import { Expression, List, type Value } from "../registration/interpreter/values.js";
import type { Paths } from "../registration/paths.js";
import { flatArguments } from "../registration/router.js";
import type { Options, Version } from "./entries.js";
import { type Prefix, segmentCount } from "./mount.js";
import { compileExpression, compilePath, type Matching } from "./paths.js";

/** The path argument of one call, as one router of one version matches it. */
export interface PathPattern {
  readonly shown: string;
  readonly paths: Paths;
  /** The unknown start of the path, if it has one. */
  readonly unknown: string;
  readonly throws?: string | undefined;
  readonly unread?: string | undefined;
}

export interface Setup {
  readonly version: Version;
  readonly options: Options;
  readonly facts: Facts;
}

const settingsOf = (option: boolean | Condition): (readonly [boolean, Conditions])[] =>
  typeof option === "boolean"
    ? [[option, []]]
    : [
        [false, [-option]],
        [true, [option]],
      ];

const matchingsOf = ({ version, options }: Setup, end: boolean): { matching: Matching; when: Conditions }[] =>
  settingsOf(end && options.strict).flatMap(([strict, first]) =>
    settingsOf(options.sensitive).flatMap(([sensitive, second]) =>
      contradict(first, second)
        ? []
        : { matching: { version, strict, sensitive, end }, when: [...first, ...second] },
    ),
  );

const showPath = (value: Value): string =>
  value instanceof Expression ? String(value.shape) : showText(pathText(value));

/** The paths that a route takes; or, without `end`, those that `use` does. */
export const patternOf = (path: Value, setup: Setup, end: boolean): PathPattern => {
  const items = flatArguments([path]);
  const shown = items.map(({ value }) => showPath(value) || "/").join(" or ");
  const texts = items.map(({ value }) =>
    value instanceof Expression ? { unknown: "", path: "" } : splitUnknown(pathText(value)),
  );
  const unknown = texts.some((text) => text.unknown) ? texts.map((text) => text.unknown).join("\0") : "";
  let throws: string | undefined;
  let unread = unknown ? `The path ${shown} cannot be read from source` : undefined;
  const paths = matchingsOf(setup, end).flatMap(({ matching, when }) =>
    items.flatMap(({ value, when: listed }, at) => {
      const given = value instanceof Expression ? value.shape : undefined;
      // In a list, Express 4 gives an expression the router's flags.
      const shape =
        given && path instanceof List && setup.version === 4
          ? new RegExp(given.source, matching.sensitive ? "" : "i")
          : given;
      const text = texts[at]?.path ?? "";
      const language = shape
        ? compileExpression(shape)
        : compilePath(path === "/" && !end ? "" : text, matching);
      if (!(language instanceof PathLanguage)) {
        if ("undecided" in language) unread ??= `${showPath(value)} ${language.undecided}`;
        else if (!unknown) throws ??= language.throws;
        return [];
      }
      // An expression that keeps its place misses every other time, and `use` also asks where a match lies.
      const unsure = (shape && /[gy]/.test(shape.flags)) || (!end && (shape || text.includes("|")));
      return { when: [...when, ...listed, ...(unsure ? [setup.facts.fresh()] : [])], language };
    }),
  );
  return { shown, paths: throws ? [] : paths, unknown, throws, unread };
};

/** What a mount may take off the path; `undefined` where that depends on the request in other ways. */
export const prefixesOf = (path: Value, setup: Setup): { when: Conditions; prefix: Prefix }[] | undefined => {
  const items = flatArguments([path]);
  const texts = items.map(({ value }) =>
    value instanceof Expression ? "|" : splitUnknown(pathText(value)).path.replace(/\/$/, ""),
  );
  // In a list, Express 5 takes "/" for that path alone.
  if (path instanceof List && setup.version === 5 && texts.includes("")) return undefined;
  const prefixes = matchingsOf(setup, false).flatMap(({ matching, when }) =>
    texts.map((text, at) => {
      const language = /\||\/$/.test(text)
        ? undefined
        : compilePath(text, { ...matching, strict: true, end: true });
      if (!(language instanceof PathLanguage)) return undefined;
      const segments = /^(?:\/[\w:.~@%-]+)*$/.test(text)
        ? text.split("/").length - 1
        : segmentCount(language);
      // Of a list, the first prefix that matches is the one that is taken off.
      const rivalled = texts.slice(0, at).some((other) => {
        const [earlier, own] = [other, text].map((each) => `${each.toLowerCase()}/`) as [string, string];
        return /[^\w/.-]/.test(earlier + own) || earlier.startsWith(own) || own.startsWith(earlier);
      });
      const conditions = [...when, ...(items[at]?.when ?? []), ...(rivalled ? [setup.facts.fresh()] : [])];
      return segments === undefined
        ? undefined
        : { when: conditions, prefix: { language, segments, swallows: setup.version === 4 } };
    }),
  );
  return prefixes.every((each) => each !== undefined) ? prefixes : undefined;
};

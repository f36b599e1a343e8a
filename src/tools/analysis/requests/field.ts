import { STANDARD_METHODS, TOKEN } from "../../../pattern/method.js";
import { type Language, ofOwnRegex, ofWords, orEmpty, withoutEmpty } from "../automata/language.js";
import { SEGMENT, WELL_FORMED } from "../automata/segment.js";

/**
 * One thing that can be asked of a request. Its value is a list of texts: the segments of the path, the
 * occurrences of a query parameter, or at most one for a header.
 */
export interface Field {
  readonly id: number;
  /**
   * `refuses` is set where the Accept header rules out the type `name`, and `accepts` where it names
   * that type with its parameters. `secret` is set where a `verify`
   * accepts the credentials, and `opaque` stands for anything else that only running code can tell. A
   * `setting` is a fact of the program and not of the request, such as whether a route was registered.
   */
  readonly place:
    | "method"
    | "path"
    | "whole path"
    | "setting"
    | "host"
    | "query"
    | "header"
    | "cookie"
    | "refuses"
    | "accepts"
    | "secret"
    | "opaque";
  readonly name: string;
  readonly count: "one" | "optional" | "many";
  /** What each text can be. */
  readonly texts: Language;
  /** Texts to try first, which make the plainest examples. */
  readonly usual?: readonly string[];
}

/** The value of each field of one request. A field that is left out has no texts. */
export interface Assignment {
  get(field: Field): readonly string[] | undefined;
}

/** Whether only running the user's code would tell a field's value. */
export const isHidden = ({ place }: Field): boolean =>
  place === "secret" || place === "opaque" || place === "setting";

let made = 0;
const named = new Map<string, Field>();

const define = (field: Omit<Field, "id">): Field => ({ id: made++, ...field });

const once = (field: Omit<Field, "id">): Field => {
  const key = `${field.place} ${field.name}`;
  if (!named.has(key)) named.set(key, define(field));
  return named.get(key) as Field;
};

const HEADER_VALUE = ofOwnRegex(/(?:[!-~\x80-\xff](?:[\t -~\x80-\xff]*[!-~\x80-\xff])?)?/);
const SET = ofWords(["set"]);

export const METHOD: Field = define({
  place: "method",
  name: "",
  count: "one",
  texts: ofOwnRegex(TOKEN),
  usual: [...STANDARD_METHODS, "PROPFIND"],
});

export const PATH: Field = define({ place: "path", name: "", count: "many", texts: orEmpty(SEGMENT) });

/** The path as one text, as it was sent. */
export const RAW_PATH: Field = define({
  place: "whole path",
  name: "raw",
  count: "one",
  texts: ofOwnRegex(/\/[^?#\n\r\u2028\u2029]*/),
});

/** The path as one text, decoded but for `%25` and the escapes of reserved characters. */
export const DECODED_PATH: Field = define({
  place: "whole path",
  name: "decoded",
  count: "one",
  texts: ofOwnRegex(/\/[^?#]*/),
});

export const HOST: Field = define({
  place: "host",
  name: "",
  count: "one",
  texts: HEADER_VALUE,
  usual: ["localhost"],
});

export const fieldAt = (place: "query" | "header" | "cookie", name: string): Field =>
  once({
    place,
    name,
    count: place === "query" ? "many" : "optional",
    // To a filter, an empty value of the query or of a cookie is not there.
    texts: place === "header" ? HEADER_VALUE : withoutEmpty(WELL_FORMED),
  });

/** A yes-or-no field, the same one for the same name. */
export const flag = (place: "refuses" | "accepts" | "secret" | "opaque" | "setting", name: string): Field =>
  once({ place, name, count: "optional", texts: SET });

/** A yes-or-no field that is like no other. */
export const freshFlag = (): Field => define({ place: "opaque", name: "", count: "optional", texts: SET });

/** A size of the body, which an example cannot show. */
export const measure = (name: string): Field =>
  once({ place: "opaque", name, count: "optional", texts: ofOwnRegex(/[0-9]+/) });

import { setOwn } from "../../../pattern/extract.js";
import { byIndex, isIndex } from "../../../pattern/keys.js";
import { type Branch, type FormValue, isBranch } from "./nest.js";

/** How a field is shown to a schema. A `hole` is an `undefined` that keeps its place in a list. */
export type Reading = "value" | "list" | "object" | "hole" | "absent";

/** One field of a form. Its text does not say what it is: `tag=a` is a list of one as much as a string. */
export interface FormField {
  readonly value?: FormValue;
  readonly items?: readonly FormField[];
  readonly members?: ReadonlyMap<string, FormField>;
  /** Its plainest reading, and then the others that it could have. */
  readings: readonly Reading[];
  reading: Reading;
  /** Set once no other reading is to be tried. */
  settled?: boolean;
}

/** Text that stands for a while in place of some values, to learn how a schema reads them. */
export type StandIns = ReadonlyMap<FormField, string>;

export const isBlank = ({ value }: FormField): boolean => typeof value === "string" && value.trim() === "";

const field = (readings: readonly Reading[], content: Partial<FormField>): FormField => ({
  readings,
  reading: readings[0] as Reading,
  ...content,
});

/** The fields under some keys. With `dropEmpty`, as in a query, an empty value is absent. */
export const fieldsOf = (root: Map<string, Branch>, dropEmpty: boolean): FormField => {
  const ofValue = (value: FormValue, inList: boolean): FormField => {
    if (value !== "") return field(inList ? ["value"] : ["value", "list"], { value });
    return field(dropEmpty ? ["absent"] : ["value", inList ? "hole" : "list", "absent"], { value });
  };
  const membersOf = (keys: Map<string, Branch>): Map<string, FormField> => {
    const members = new Map<string, FormField>();
    for (const [name, branch] of keys) members.set(name, ofBranch(branch));
    return members;
  };
  const ofBranch = ({ items = [], keys, listed, named }: Branch): FormField => {
    if (!keys && !listed && items.length === 1) return ofValue(items[0] as FormValue, false);
    const members = keys && membersOf(keys);
    if (named) return field(["object"], { members });
    const indexes = [...(keys?.keys() ?? [])].sort(byIndex);
    const all = [
      ...items.map((item) => (isBranch(item) ? ofBranch(item) : ofValue(item, true))),
      ...indexes.map((index) => members?.get(index) as FormField),
    ];
    if (items.length > 0) return field(["list"], { items: all });
    // With gaps, the numbers may be ids as well as the places of rows of which some were deleted.
    const gapless = indexes.at(-1) === `${indexes.length - 1}`;
    return field(gapless ? ["list", "object"] : ["object", "list"], { items: all, members });
  };
  return field(["object"], { members: membersOf(root) });
};

/** The items of a list that a schema is shown. */
export const shownItems = ({ items = [] }: FormField): FormField[] =>
  items.filter(({ reading }) => reading !== "absent");

/** Given the key "999", V8 makes room for 1,500 items, unless the object has ever had an index as large as this. */
const makeSparse = (data: Record<number, unknown>): true => {
  data[2 ** 30] = undefined;
  delete data[2 ** 30];
  return true;
};

/** A field as data, in its present reading. */
export const dataOf = (field: FormField, standIns?: StandIns): unknown => {
  if (field.reading === "hole") return undefined;
  if (field.value !== undefined) {
    const value = standIns?.get(field) ?? field.value;
    return field.reading === "list" ? [value] : value;
  }
  if (field.reading === "list") return shownItems(field).map((item) => dataOf(item, standIns));
  const data = {};
  let sparse = false;
  for (const [name, member] of field.members ?? []) {
    if (!sparse && isIndex(name)) sparse = makeSparse(data);
    if (member.reading !== "absent") setOwn(data, name, dataOf(member, standIns));
  }
  return data;
};

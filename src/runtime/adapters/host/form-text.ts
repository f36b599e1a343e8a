type Pair = [key: string, value: string];

const pairsOf = (value: unknown, key: string): Pair[] => {
  if (typeof value !== "object" || value === null) return [[key, String(value)]];
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) {
    // Only brackets can have made a list of one.
    const name = value.length === 1 && !key.endsWith("[]") ? `${key}[]` : key;
    return value.map((item) => [name, String(item)]);
  }
  return Object.entries(value).flatMap(([name, inner]) => pairsOf(inner, `${key}[${name}]`));
};

/** The pairs of keys such as `rows[][n]`, a row at a time; `undefined` if it is lost which value was in which. */
const rowByRow = (columns: readonly Pair[][]): Pair[] | undefined => {
  const [first = []] = columns;
  if (columns.some((column) => column.length !== first.length)) return undefined;
  return first.flatMap((_, row) => columns.map((column) => column[row] as Pair));
};

/** A form that a host has parsed, as text again; `undefined` if what it meant is lost. */
export const formText = (form: unknown): string | undefined => {
  // A parser that does not nest gathers the values of each key, though their order is what makes the rows.
  const tables = new Map<string, Pair[][]>();
  for (const [key, value] of Object.entries(form ?? {})) {
    const table = /^.*?\[\](?=[[.])/s.exec(key)?.[0];
    const name = table === undefined ? `key ${key}` : `table ${table}`;
    if (!tables.has(name)) tables.set(name, []);
    tables.get(name)?.push(pairsOf(value, key));
  }
  const pairs = [...tables.values()].map(rowByRow);
  return pairs.includes(undefined) ? undefined : `${new URLSearchParams(pairs.flat() as Pair[])}`;
};

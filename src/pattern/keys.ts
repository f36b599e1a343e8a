/** A key and its value. Where the escapes in either do not spell text, the value is `undefined`. */
export type Pair<Value = string> = readonly [key: string, value: Value | undefined];

/** The step that `[]` stands for: one more item of a list. */
export const APPEND = "";

const STEP = /\.([^.[\]]+)|\[([^[\]]*)\]/y;

/** The steps that follow the first `from` characters of a key, up to `most`; `undefined` if they are malformed. */
export const stepsAfter = (key: string, from: number, most: number): string[] | undefined => {
  const steps: string[] = [];
  for (STEP.lastIndex = from; STEP.lastIndex < key.length && steps.length < most; ) {
    const step = STEP.exec(key);
    if (!step) return undefined;
    steps.push(step[1] ?? (step[2] as string));
  }
  return steps;
};

/** Where the first name of a key ends. */
export const endOfName = (key: string): number => {
  const end = key.search(/[.[\]]/);
  return end > 0 ? end : key.length;
};

export const isIndex = (step: string): boolean => /^(?:0|[1-9][0-9]*)$/.test(step);

/** Compares indexes of any size. */
export const byIndex = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);

/** Every value of a list, whether it is written `id=4`, `id[]=4` or `id[0]=4`. Those with an index come last. */
export const valuesUnder = (pairs: readonly Pair[], name: string): (string | undefined)[] => {
  const values: (string | undefined)[] = [];
  const indexed: Pair[] = [];
  for (const [key, value] of pairs) {
    const steps = key.startsWith(name) ? stepsAfter(key, name.length, 2) : undefined;
    if (!steps || steps.length > 1) continue;
    const [step = APPEND] = steps;
    if (step === APPEND) values.push(value);
    else if (isIndex(step)) indexed.push([step, value]);
  }
  return values.concat(indexed.sort(([a], [b]) => byIndex(a, b)).map(([, value]) => value));
};

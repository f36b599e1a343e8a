export const ignore = (): void => {};

/** `value`, unless it is a promise. That one is marked as handled, or its failure would end the process. */
export const awaited = <T>(value: T, subject: string): T => {
  if (!(value instanceof Promise)) return value;
  value.catch(ignore);
  throw new TypeError(`${subject} was given a promise: await it first`);
};

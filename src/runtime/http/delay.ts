/** Timers take anything longer for one millisecond. */
const LONGEST = 2 ** 31 - 1;

/** A time to wait, in milliseconds, which may be `Infinity`. */
export const checkedDelay = (ms: number, what: string): number => {
  if (typeof ms === "number" && ms > 0 && (ms <= LONGEST || ms === Number.POSITIVE_INFINITY)) return ms;
  throw new RangeError(`${what} must be from 1 to ${LONGEST} milliseconds, or Infinity, not ${ms}`);
};

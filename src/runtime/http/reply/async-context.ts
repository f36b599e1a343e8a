/**
 * A way to run `work` once, later, in the async context of now. A promise's callback keeps the context in
 * which it was attached, so `AsyncLocalStorage` is followed without being imported.
 */
export const inThisContext = <T>(work: () => T | Promise<T>): (() => Promise<T>) => {
  let start: () => void;
  const result = new Promise<void>((resolve) => {
    start = resolve;
  }).then(work);
  return () => {
    start();
    return result;
  };
};

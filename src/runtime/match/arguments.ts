/** In compiled code, evaluates one argument of the chain for this request. */
export type ArgumentAt = (slot: number) => unknown;

/** An `ArgumentAt` that evaluates no argument twice. */
export const remembering = (argumentAt: ArgumentAt): ArgumentAt => {
  const seen = new Map<number, unknown>();
  return (slot) => {
    if (!seen.has(slot)) seen.set(slot, argumentAt(slot));
    return seen.get(slot);
  };
};

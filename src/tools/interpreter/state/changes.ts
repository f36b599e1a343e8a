/**
 * What may change while the program serves requests. It is learnt as the program is read, and whatever was
 * concluded from a value before it was known to change is void: the program is then read again.
 */
export class Changes {
  /** Whether something has been learnt too late for the present reading. */
  stale = false;
  /** Whether code that leads to routes has relied on it. */
  misled = false;
  /** Whether `unmatched` is called with a request that came by a road which cannot be followed. */
  strayMiss = false;
  /** Whether any value depends on the order in which async code goes on. */
  races = false;
  readonly #cells = new Map<object, Set<string>>();
  readonly #names = new Set<string>();
  readonly #asked = new Set<string>();

  /** Whether the variable, or the member of objects made at a place, changes. */
  has(place: object, name: string): boolean {
    return this.#cells.get(place)?.has(name) ?? false;
  }

  add(place: object, name: string, late: boolean, matters = false): void {
    if (this.has(place, name)) return;
    this.#cells.set(place, (this.#cells.get(place) ?? new Set<string>()).add(name));
    this.stale ||= late;
    this.misled ||= late && matters;
  }

  /**
   * Whether a member of this name is written on some unknown object. `*` stands for any name, `[]` for the items
   * of a list, and `{}` for the entries of a map. With `?` before it, a name is written by deferred code.
   */
  isWritten(name: string): boolean {
    this.#asked.add(name);
    return this.#names.has(name);
  }

  addWritten(name: string): void {
    if (this.#names.has(name)) return;
    this.#names.add(name);
    this.stale ||= this.#asked.has(name);
  }

  /** Such a value is unknown from the start, and is known by its name after a `!`. */
  addRace(place: object, name: string, matters: boolean): void {
    this.races = true;
    this.add(place, `!${name}`, true, matters);
  }

  addStrayMiss(): void {
    this.stale ||= !this.strayMiss;
    this.misled ||= !this.strayMiss;
    this.strayMiss = true;
  }
}

import { truthOf, written } from "../registration/interpreter/choices.js";
import { lose } from "../registration/interpreter/escape.js";
import type { Conditions } from "../registration/interpreter/facts.js";
import type { Machine } from "../registration/interpreter/machine.js";
import { Unknown, type Value } from "../registration/interpreter/values.js";
import type { Options } from "./entries.js";

const [STRICT, SENSITIVE] = ["strict routing", "case sensitive routing"];

/** What `app.set` has stored. */
export class Settings {
  readonly #machine: Machine;
  readonly #home: Conditions;
  readonly #isShared: () => boolean;
  readonly #values = new Map<string, Value>();
  readonly #defaults = new Unknown();
  #parent: Settings | undefined;

  /** `isShared` tells whether code out of sight holds the app, and so may have set anything. */
  constructor(machine: Machine, isShared: () => boolean) {
    this.#machine = machine;
    this.#home = machine.when;
    this.#isShared = isShared;
  }

  /** A mounted app takes from its parent what it has not set. */
  inherit(parent: Settings): void {
    let ancestor: Settings | undefined = parent;
    while (ancestor && ancestor !== this) ancestor = ancestor.#parent;
    if (!ancestor) this.#parent = parent;
  }

  #lookUp(name: string): Value {
    if (this.#values.has(name)) return this.#values.get(name);
    if (this.#isShared()) return new Unknown();
    return this.#parent ? this.#parent.#lookUp(name) : undefined;
  }

  get(name: Value): Value {
    return typeof name === "string" ? (this.#values.get(name) ?? this.#defaults.member(name)) : new Unknown();
  }

  set(name: Value, value: Value): void {
    const known = typeof name === "string";
    for (const each of known ? [name] : [STRICT, SENSITIVE]) {
      this.#values.set(
        each,
        written(this.#machine, this.#home, known ? value : new Unknown(), this.#lookUp(each)),
      );
    }
    lose(this.#machine, value);
  }

  options(): Options {
    const isOn = (name: string) => truthOf(this.#machine, this.#lookUp(name));
    return { strict: isOn(STRICT), sensitive: isOn(SENSITIVE) };
  }
}

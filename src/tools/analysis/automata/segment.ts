import { type Edge, LAST_UNIT, type State } from "./dfa.js";
import { Language } from "./language.js";

// Written out as automata, so that a table without expressions is decided without loading a parser for them.
const DOT = 46;
const HIGH = 0xd800;
const LOW = 0xdc00;
const AFTER_LOW = 0xe000;

/** State 0 of each automaton here is the start, 1 is after any whole character, and 2 is inside a pair. */
const characters = (afterDot: number): Edge[] => [
  { min: 0, max: DOT - 1, to: 1 },
  { min: DOT, max: DOT, to: afterDot },
  { min: DOT + 1, max: HIGH - 1, to: 1 },
  { min: HIGH, max: LOW - 1, to: 2 },
  { min: AFTER_LOW, max: LAST_UNIT, to: 1 },
];

const WHOLE: State = { accepts: true, edges: characters(1) };
const HALF: State = { accepts: false, edges: [{ min: LOW, max: AFTER_LOW - 1, to: 1 }] };

/** The texts that a URL can carry: those without half of a surrogate pair. */
export const WELL_FORMED: Language = new Language(() => [WHOLE, WHOLE, HALF]);

/** A decoded segment that is not empty. Reading a URL resolves `.` and `..` away. */
export const SEGMENT: Language = new Language(() => [
  { accepts: false, edges: characters(3) },
  WHOLE,
  HALF,
  { accepts: false, edges: characters(4) },
  { accepts: false, edges: characters(1) },
]);

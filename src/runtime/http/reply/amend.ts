import { Answer } from "./answer.js";
import { type HeaderList, overlay, varying } from "./header-list.js";

/** The answer with these checked headers as all that it has. */
export const withList = (answer: Answer, list: HeaderList): Answer =>
  // A 101 without an upgrade is a runtime's own Response with a WebSocket in it, which a copy would lose.
  list === answer.list || (answer.status === 101 && !answer.upgrade)
    ? answer
    : new Answer(answer.status, list, answer.body, answer.rejection, answer.upgrade);

/** The answer with these checked headers in place of its own. */
export const withOverrides = (answer: Answer, list: HeaderList): Answer =>
  withList(answer, overlay(answer.list, list));

/** The answer with one more name in its `Vary`. */
export const withVary = (answer: Answer, name: string): Answer =>
  withList(answer, varying(answer.list, name));

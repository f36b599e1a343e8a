import { Answer } from "../http/reply/answer.js";
import { type HeaderList, overlay } from "../http/reply/header-list.js";

// A 101 is a runtime's own Response with a WebSocket in it, which a copy would lose.
const withList = (answer: Answer, list: HeaderList): Answer =>
  answer.status === 101 && !answer.upgrade
    ? answer
    : new Answer(answer.status, list, answer.body, answer.rejection, answer.upgrade);

/** The answer with these checked headers in place of its own. */
export const withOverrides = (answer: Answer, list: HeaderList): Answer =>
  withList(answer, overlay(answer.list, list));

/** The answer with those of these checked headers that it lacks. */
export const withDefaults = (answer: Answer, list: HeaderList): Answer =>
  withList(answer, overlay(list, answer.list));

/** The answer with one more name in its `Vary`. */
export const withVary = (answer: Answer, name: string): Answer => {
  const vary = answer.header("vary");
  const names = vary?.toLowerCase().split(",") ?? [];
  if (names.some((known) => ["*", name.toLowerCase()].includes(known.trim()))) return answer;
  return withOverrides(answer, ["vary", vary ? `${vary}, ${name}` : name]);
};

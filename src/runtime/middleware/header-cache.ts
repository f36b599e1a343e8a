import { withList } from "../http/reply/amend.js";
import type { Answer } from "../http/reply/answer.js";
import type { HeaderList } from "../http/reply/header-list.js";

/**
 * Changes answers' headers by `change`, which depends on nothing else. Most answers share one list, that of
 * `json` for instance, so the last result is kept, and is in turn a shared list for the next middleware.
 */
export const changingHeaders = (change: (list: HeaderList) => HeaderList): ((answer: Answer) => Answer) => {
  let given: HeaderList | undefined;
  let changed: HeaderList;
  return (answer) => {
    if (answer.list !== given) {
      changed = change(answer.list);
      given = answer.list;
    }
    return withList(answer, changed);
  };
};

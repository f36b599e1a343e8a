// Bun and Deno send a string faster than bytes, and state its length themselves. Each has its own quickest way to
// be given headers; the others take up to ten times as long.
import { ON_BUN, ON_DENO } from "../http/platform.js";
import { type HeaderList, toHeaders } from "../http/reply/header-list.js";

/** Gives `undefined` for headers that need more care. */
type TextResponder = (body: string, status: number, list: HeaderList) => Response | undefined;

/** Whether a list has a type, which the runtime would else make up, and says nothing of the body's framing. */
const isPlain = (list: HeaderList): boolean => {
  let types = 0;
  for (let at = 0; at < list.length; at += 2) {
    const name = list[at];
    if (name === "content-length" || name === "transfer-encoding") return false;
    if (name === "content-type") types++;
  }
  return types === 1;
};

const forDeno: TextResponder = (body, status, list) => {
  if (!isPlain(list)) return undefined;
  if (list.length === 2)
    return new Response(body, { status, headers: { "content-type": list[1] as string } });
  const response = status === 200 ? new Response(body) : new Response(body, { status });
  const { headers } = response;
  for (let at = 0; at < list.length; at += 2) {
    const [name, value] = [list[at] as string, list[at + 1] as string];
    if (name === "content-type") headers.set(name, value);
    else headers.append(name, value);
  }
  return response;
};

/**
 * Bun copies headers quickest from another Response. So a model is kept for each length of list, and only what
 * differs is set.
 */
const forBun = (): TextResponder => {
  const kept: ({ list: HeaderList; readonly model: Response } | undefined)[] = [];
  return (body, status, list) => {
    let last = kept[list.length];
    for (let at = 0; last && last.list !== list && at < list.length; at += 2) {
      if (last.list[at] !== list[at]) last = undefined;
    }
    if (!last) {
      if (!isPlain(list)) return undefined;
      last = { list, model: new Response(null, { headers: toHeaders(list) }) };
      // `set` would merge a repeated name.
      if (list.every((name, at) => at % 2 || list.indexOf(name) === at)) kept[list.length] = last;
    } else if (last.list !== list) {
      // Out of use while it changes: were `set` to throw, one request's values would stay for the next.
      kept[list.length] = undefined;
      const { headers } = last.model;
      for (let at = 1; at < list.length; at += 2) {
        if (last.list[at] !== list[at]) headers.set(list[at - 1] as string, list[at] as string);
      }
      last.list = list;
      kept[list.length] = last;
    }
    const { model } = last;
    return new Response(body, status === 200 ? model : { status, headers: model.headers });
  };
};

/** Absent on the other runtimes. */
export const textResponse: TextResponder | undefined = ON_BUN
  ? /* @__PURE__ */ forBun()
  : ON_DENO
    ? forDeno
    : undefined;

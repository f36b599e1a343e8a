// What http.mjs asks of the server that it starts.
import process from "node:process";

/** `others` are the 198 routes that are never asked for; `compiled` is routecase's table after the build step. */
export const { name, others, compiled, stack } = JSON.parse(process.env.SERVER);

export const ORIGIN = "https://app.example.com";

/** Serves a Fetch handler in the way of Bun or Deno, and gives its address. */
export const serveFetch = (fetch) => {
  const where = { port: 0, hostname: "127.0.0.1" };
  const port = globalThis.Bun
    ? Bun.serve({ ...where, fetch }).port
    : Deno.serve({ ...where, onListen() {} }, fetch).addr.port;
  return `http://127.0.0.1:${port}`;
};

export const onNode = !globalThis.Bun && !globalThis.Deno;

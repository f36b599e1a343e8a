import { fileURLToPath } from "node:url";
import { start } from "./program.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Starts an example's server.ts, on the library's source. Gives what it printed, and a `fetch` for it. */
export const startExample = async (name) => {
  const env = { TSX_TSCONFIG_PATH: "examples/tsconfig.json" };
  const started = await start(["--import", "tsx", `examples/${name}/server.ts`], { cwd: root, env });
  const send = async (method, target, { token, json, headers, body } = {}) => {
    const response = await fetch(started.origin + target, {
      method,
      redirect: "manual",
      body: json ? JSON.stringify(json) : body,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(json && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = /json/.test(response.headers.get("content-type"));
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: isJson ? JSON.parse(text) : text,
    };
  };
  return { ...started, send };
};

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("../..", import.meta.url));
const binary = (name) => join(root, "test/platforms/node_modules/.bin", name);

const WORKER = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker", esModule = embed "worker.js")],
    compatibilityDate = "2025-09-01",
    compatibilityFlags = ["enable_request_signal"],
    bindings = [(name = "MOTD", text = "Good morning")],
    globalOutbound = "loopback",
  )), (name = "loopback", network = (allow = ["127.0.0.1/32"]))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** The command that serves a folder's `server.ts` or `fetch.ts`, on each runtime. */
const commands = {
  node: (dir) => [process.execPath, "--import", "tsx", `${dir}/server.ts`],
  node24: (dir) => [binary("node"), `${dir}/server.ts`],
  bun: (dir) => [binary("bun"), "--no-install", "--port=0", `${dir}/fetch.ts`],
  deno: (dir) => [
    binary("deno"),
    "serve",
    "--no-lock",
    "--allow-net=127.0.0.1",
    "--host=127.0.0.1",
    "--port=0",
    `${dir}/fetch.ts`,
  ],
  workerd: (dir, scratch) => {
    // Without the nodejs_compat flag, so a `node:` import would fail.
    const [entry, outfile] = [join(root, dir, "fetch.ts"), join(scratch, "worker.js")];
    buildSync({ entryPoints: [entry], outfile, bundle: true, format: "esm", tsconfigRaw: {} });
    writeFileSync(join(scratch, "config.capnp"), WORKER);
    return [binary("workerd"), "serve", join(scratch, "config.capnp"), "--control-fd=1"];
  },
};

export const runtimes = Object.keys(commands);

/** Serves a folder on a free loopback port. `stop` signals the process and gives its exit code. */
export const launch = async (runtime, dir, env = {}) => {
  const scratch = mkdtempSync(join(tmpdir(), "routecase-runtime-"));
  const [command, ...args] = commands[runtime](dir, scratch);
  const quiet = { NO_COLOR: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: scratch };
  const child = spawn(command, args, { cwd: root, env: { ...process.env, ...quiet, PORT: "0", ...env } });
  const closed = once(child, "close").finally(() => rmSync(scratch, { recursive: true, force: true }));
  let printed = "";
  const url = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      printed += chunk;
      const port = /(?:127\.0\.0\.1:|"port":)(\d+)\D/.exec(printed)?.[1];
      if (port) resolve(`http://127.0.0.1:${port}`);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    closed.then(() => reject(new Error(`${runtime} ended without serving:\n${printed}`)), reject);
  });
  const stop = async (signal = "SIGKILL") => {
    child.kill(signal);
    return (await closed)[0];
  };
  return { url, stop, printed: () => printed };
};

import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";

/** Starts a Node program with PORT=0 and gives the first loopback URL it prints. It ends with the test. */
export const start = (args, { cwd, env } = {}) => {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env, PORT: "0" } });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await closed;
  });
  return new Promise((resolve, reject) => {
    let printed = "";
    const read = (chunk) => {
      printed += chunk;
      const [, url, origin] = /((http:\/\/127\.0\.0\.1:\d+)[^\s'"]*)[\s'"]/.exec(printed) ?? [];
      if (url) resolve({ url, origin, printed });
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    closed.then(() => reject(new Error(`It ended without serving:\n${printed}`)), reject);
  });
};

/** Runs a command to its end. A failure is a result, so that a test can show what was printed. */
export const run = (command, args, options = {}) =>
  new Promise((resolve, reject) => {
    const child = spawn(command, args, { timeout: 50_000, stdio: ["ignore", "pipe", "pipe"], ...options });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (chunk) => {
        output += chunk;
      });
    }
    child.on("error", reject).on("close", (code, signal) => resolve({ code: code ?? signal, output }));
  });

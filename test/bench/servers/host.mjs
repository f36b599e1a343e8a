// Runs one server for http.mjs: prints its address, reports its memory for each line of input, and ends with that.
import { executionAsyncResource } from "node:async_hooks";
import process from "node:process";
import { getHeapSpaceStatistics } from "node:v8";
import { name, onNode } from "./setup.mjs";

// `serve` does this itself. Without it, a peer that waits for its turn may or may not come back slower.
if (onNode && name !== "routecase") {
  process.nextTick(() => {
    globalThis.keptTick = executionAsyncResource();
  });
}
const { url } = await import(`./${name}.mjs`);

process.stdin.on("data", (line) => {
  if (`${line}`.includes("collect")) globalThis.gc();
  const young =
    onNode && getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space").space_size;
  const { user, system } = process.cpuUsage();
  console.log(JSON.stringify({ ...process.memoryUsage(), young, cpu: user + system }));
});
process.stdin.on("end", () => process.exit());
console.log(JSON.stringify(url));

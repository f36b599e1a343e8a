// Runs one server for http.mjs: tells its address, reports its memory when asked, and ends with its parent.
import { getHeapSpaceStatistics } from "node:v8";
import { keepTickShape } from "../../../dist/runtime/adapters/node/tick-shape.js";

// `serve` does this itself. Without it, a peer that waits for its turn may or may not come back slower.
if (process.argv[2] !== "routecase") keepTickShape();
const { url } = await import(`./${process.argv[2]}.mjs`);

process.on("message", (collect) => {
  if (collect) globalThis.gc();
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space").space_size;
  process.send({ ...process.memoryUsage(), young });
});
process.on("disconnect", () => process.exit());
process.send(url);

// Runs one server for http.mjs: tells its address, reports its memory when asked, and ends with its parent.
const { url } = await import(`./${process.argv[2]}.mjs`);

process.on("message", (collect) => {
  if (collect) globalThis.gc();
  process.send(process.memoryUsage());
});
process.on("disconnect", () => process.exit());
process.send(url);

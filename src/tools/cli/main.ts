#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { loaderBeside } from "./loader.js";

/**
 * Node 20's V8 is set up for long runs. It optimizes functions that a run of this length never gets the good of, and
 * collects garbage again and again while a tree is built that lives to the end. Later versions have other flags.
 */
const SHORT_RUN = [
  "--interrupt-budget=1500000",
  "--baseline-batch-compilation-threshold=512",
  "--semi-space-growth-factor=32",
  "--no-incremental-marking",
  "--no-minor-gc-task",
  "--no-parallel-scavenge",
];

// A reader such as `head` may close the pipe early, which is no fault of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

if (process.versions.v8?.startsWith("11.")) setFlagsFromString(SHORT_RUN.join(" "));

const { run } = loaderBeside(fileURLToPath(import.meta.url))("./run.js") as typeof import("./run.js");

void run(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});

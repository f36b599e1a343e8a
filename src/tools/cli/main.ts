#!/usr/bin/env node
import Module from "node:module";
import { setFlagsFromString } from "node:v8";
import { run } from "./run.js";

// Node 20 starts to optimize functions that a run of this length never gets the good of, which costs a fifth of it.
// Later versions of V8 have no such flag.
if (process.versions.v8?.startsWith("11.")) setFlagsFromString("--interrupt-budget=1500000");

// From Node 22, the next run need not compile the command again.
(Module as { enableCompileCache?(): unknown }).enableCompileCache?.();

// A reader such as `head` may close the pipe early, which is no fault of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

void run(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});

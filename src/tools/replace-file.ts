import { chmodSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Writes a file in one step, so that a failure leaves the old one whole. It keeps its mode, and a link stays one. */
export const replaceFile = (file: string, content: string | Uint8Array): void => {
  const old = statSync(file, { throwIfNoEntry: false });
  // Renaming would put a plain file in the place of a pipe or a device.
  if (old && !old.isFile()) {
    writeFileSync(file, content);
    return;
  }
  const target = old ? realpathSync.native(file) : file;
  mkdirSync(dirname(target), { recursive: true });
  const draft = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, content, { mode: old?.mode });
    // The mode given at creation is narrowed by the umask.
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
};

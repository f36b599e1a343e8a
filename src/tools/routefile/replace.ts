import { mkdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** Writes a file in one step, so that a failure leaves the old one whole. A symbolic link stays one. */
export const replaceFile = async (file: string, text: string): Promise<void> => {
  const target = await realpath(file).catch(() => file);
  const old = await stat(target).catch(() => undefined);
  // Renaming would put a plain file in the place of a pipe or a device.
  if (old && !old.isFile()) return writeFile(target, text);
  await mkdir(dirname(target), { recursive: true });
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(draft, text, { mode: old?.mode });
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
};

import { realpath, stat } from "node:fs/promises";
import { isAbsolute, join, relative, sep } from "node:path";

// On Windows a colon names a drive or a hidden stream, and a tilde and digit may be a dotfile's short name.
const NOT_IN_NAME = process.platform === "win32" ? /[/\\\0:]|~[0-9]/ : /[/\\\0]/;

const ABSENT = ["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ELOOP"];

/** `undefined` for an error that only says that there is no such file. Any other is thrown on. */
export const ifAbsent = (error: NodeJS.ErrnoException): undefined => {
  if (!ABSENT.includes(error.code ?? "")) throw error;
  return undefined;
};

/** Whether each segment is the plain name of something that may be served. */
export const areServable = (names: readonly string[], dotfiles: boolean): boolean =>
  names.every(
    (name) => !/^\.{0,2}$/.test(name) && !NOT_IN_NAME.test(name) && (dotfiles || !name.startsWith(".")),
  );

export interface Located {
  /** The path without symbolic links. */
  readonly real: string;
  readonly isDirectory: boolean;
}

/** The file or directory at these names, unless a symbolic link leads it out of `root` or to a dotfile. */
export const locate = async (
  root: string,
  names: readonly string[],
  dotfiles: boolean,
): Promise<Located | undefined> => {
  // The root is resolved each time, since a deployment may point a link at a new release.
  const [top, real] = await Promise.all(
    [root, join(root, names.join(sep))].map((path) => realpath(path).catch(ifAbsent)),
  );
  if (top === undefined) throw new Error(`files() cannot find the directory ${root}`);
  if (real === undefined) return undefined;
  const inside = relative(top, real);
  if (isAbsolute(inside) || (inside !== "" && !areServable(inside.split(sep), dotfiles))) return undefined;
  const stats = await stat(real).catch(ifAbsent);
  // Opening a pipe or a device could block for ever.
  return stats?.isFile() || stats?.isDirectory() ? { real, isDirectory: stats.isDirectory() } : undefined;
};

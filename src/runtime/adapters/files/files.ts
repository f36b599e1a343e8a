import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { MATCHED } from "../../../pattern/subject.js";
import { Miss, type Rejection } from "../../http/rejection.js";
import type { Answer } from "../../http/reply/answer.js";
import { redirect } from "../../http/reply/builders.js";
import { internalReq } from "../../http/request/internal-req.js";
import { withRole } from "../../match/role.js";
import { remainingSegments } from "../remaining.js";
import { answerFile } from "./file-answer.js";
import { areServable, ifAbsent, locate } from "./locate.js";

/**
 * What `files` serves.
 * @example const options: FilesOptions = { fallback: "index.html", cacheControl: "max-age=60" };
 */
export interface FilesOptions {
  /** The file that stands for its directory: `index.html` unless given, or `false` for none. */
  readonly index?: string | false;
  /** The page of a single-page application, sent where a page is asked for and there is no such file. */
  readonly fallback?: string;
  /** Also serves names that start with a dot. */
  readonly dotfiles?: boolean;
  /** `no-cache` unless given, which has clients revalidate. A function gets the file's path within `dir`. */
  readonly cacheControl?: string | ((file: string) => string);
}

/** Relative, so that it holds under any prefix and cannot name another host. */
const withSlash = ({ pathname, search }: URL): Answer =>
  redirect(`./${pathname.slice(pathname.lastIndexOf("/") + 1)}/${search}`, 301);

/**
 * A handler that serves the files in `dir`, for a case that ends in `rest()`. It serves nothing outside
 * `dir`. A missing file is a miss, as from `unmatched`.
 * @example .with([GET, path("assets", rest())], files("public"))
 */
export const files = (
  dir: string | URL,
  { index = "index.html", fallback, dotfiles = false, cacheControl = "no-cache" }: FilesOptions = {},
): ((values: unknown, req: readonly unknown[]) => Promise<Answer | Rejection>) => {
  if (!dir) throw new TypeError("files() takes the directory to serve");
  const root = typeof dir === "string" && !dir.startsWith("file:") ? resolve(dir) : fileURLToPath(dir);
  const handler = async (_values: unknown, given: readonly unknown[]): Promise<Answer | Rejection> => {
    const req = internalReq(given);
    const reads = req.method === "GET" || req.method === "HEAD";
    const missing = new Miss(req.method, undefined, []);
    const asked = remainingSegments(req, "files");
    if (!areServable(asked, dotfiles)) return missing;

    let names = asked;
    let found = await locate(root, names, dotfiles);
    if (found?.isDirectory && index) {
      names = [...asked, index];
      found = await locate(root, names, dotfiles);
      // Without the slash, the page's relative links would resolve against the directory above.
      if (found && reads && !req.url.pathname.endsWith("/")) return withSlash(req.url);
    }
    let vary = {};
    if ((!found || found.isDirectory) && fallback && reads) {
      // A missing script or image must stay a 404; only a browser that wants a page says text/html.
      if (asked.at(-1)?.includes(".")) {
        if (!req.header("accept")?.includes("text/html")) return missing;
        vary = { vary: "Accept" };
      }
      names = fallback.split("/").filter((name) => name !== "" && name !== ".");
      found = await locate(root, names, dotfiles);
      if (!found) throw new Error(`files() cannot find the fallback ${fallback} in ${root}`);
    }
    if (!found || found.isDirectory) return missing;
    if (!reads) return new Miss(req.method, undefined, ["GET", "HEAD"]);

    const name = names.join("/");
    const headers = { "cache-control": typeof cacheControl === "string" ? cacheControl : cacheControl(name) };
    return (await answerFile(req, found.real, name, { ...headers, ...vary }).catch(ifAbsent)) ?? missing;
  };
  const served: typeof handler = async (values, given) => {
    const reply = await handler(values, given);
    // A miss has no route.
    if (reply instanceof Miss) internalReq(given)[1][MATCHED] = null;
    return reply;
  };
  return withRole(served, { kind: "final" });
};

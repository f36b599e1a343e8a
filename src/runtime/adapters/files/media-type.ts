import { extname } from "node:path";

/** Where browsers know another name better than the table's. */
const PREFERRED = new Map([
  [".ico", "image/x-icon"],
  [".flac", "audio/flac"],
]);

let table: Promise<{ getType(extension: string): string | null }> | undefined;

/** The `Content-Type` of a file by its name. The table has a thousand types, so it is loaded at first use. */
export const typeOf = async (name: string): Promise<string> => {
  const extension = extname(name).toLowerCase();
  table ??= import("mime").then((module) => module.default);
  const type = PREFERRED.get(extension) ?? (await table).getType(extension) ?? "application/octet-stream";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
};

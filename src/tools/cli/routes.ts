import { type Row, rowsOf } from "../lint/listing.js";
import { openApplication } from "../lint/open.js";
import { type Options, pathsOr } from "./options.js";
import { aligned, jsonLines, noRoutesIn, print, remark, remarkFailures } from "./output.js";

const tableOf = (rows: readonly Row[]): string[] => {
  const named = rows.some(({ name }) => name !== undefined);
  const cells = rows.map(({ method, path, guards, name = "", file, line }) => [
    method,
    path,
    ...(named ? [name] : []),
    guards.join(", "),
    `${file}:${line}`,
  ]);
  return aligned([["METHOD", "PATH", ...(named ? ["NAME"] : []), "GUARDS", "SOURCE"], ...cells]);
};

/** `route-lint routes`: one table for each application. */
export const routes = async (options: Options): Promise<number> => {
  const { operands, format } = options;
  const app = await openApplication(pathsOr(operands), options);
  const tables = rowsOf(app);
  const { failures } = app;
  remarkFailures(failures);
  if (tables.length === 0 && failures.length === 0) remark(noRoutesIn(app.modules.length));
  if (format === "json") print(jsonLines({ routes: tables.flat() }));
  else print(tables.flatMap((rows, at) => [...(at > 0 ? [""] : []), ...tableOf(rows)]));
  return failures.length > 0 ? 2 : 0;
};

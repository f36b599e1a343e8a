import { readdirSync, readFileSync } from "node:fs";

const PACKAGE = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

const noticeOf = (folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file, so it cannot be bundled`);
  return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
};

/** The licences of the packages that these modules belong to. */
export const noticesFor = (modules) => {
  const folders = new Set([...modules].flatMap((id) => PACKAGE.exec(id) ?? []));
  return ["The bundles hold code from these packages.\n", ...[...folders].sort().map(noticeOf)].join(
    "\n---\n\n",
  );
};

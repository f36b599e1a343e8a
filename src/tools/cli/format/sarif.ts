import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Failure, type Location, type Report, RULES } from "../../lint/diagnostic.js";
import { version } from "../../version.js";

const BASE = "SRCROOT";

const locationOf = ({ file, line, column }: Failure | Location): object => ({
  physicalLocation: {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE },
    ...(line !== undefined && { region: { startLine: line, startColumn: column } }),
  },
});

/** In a SARIF message, `{0}` is a placeholder and `[text](target)` a link. */
const messageOf = (text: string): object => ({
  text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]"),
});

/** The report as a SARIF 2.1.0 log. */
export const sarif = ({ diagnostics, failures }: Report, cwd: string): object => {
  const rules = Object.entries(RULES).map(([id, { severity, means }]) => ({
    id,
    shortDescription: { text: means },
    defaultConfiguration: { level: severity },
  }));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.rule,
    ruleIndex: rules.findIndex(({ id }) => id === diagnostic.rule),
    level: diagnostic.severity,
    message: messageOf(diagnostic.message),
    locations: [locationOf(diagnostic)],
    relatedLocations: diagnostic.related.map((related, id) => ({ id, ...locationOf(related) })),
    ...(diagnostic.example && { properties: { example: diagnostic.example } }),
  }));
  const toolExecutionNotifications = failures.map((failure) => ({
    level: "error",
    message: messageOf(failure.message),
    locations: [locationOf(failure)],
  }));
  const run = {
    tool: { driver: { name: "route-lint", version: version(), rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications }],
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(join(cwd, sep)).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
};

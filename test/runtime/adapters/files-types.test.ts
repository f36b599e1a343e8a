import { mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { answerOf, GET, path, request, rest, router, unmatched } from "routecase";
import { files } from "routecase/node";
import { afterAll, expect, test } from "vitest";

const dir = mkdtempSync(join(tmpdir(), "routecase-types-"));
afterAll(() => rmSync(dir, { recursive: true }));

const routes = router()
  .with([GET, path(rest())], files(dir))
  .otherwise(unmatched);

test.each([
  ["a.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"],
  ["a.DOCX", "application/vnd.openxmlformats-officedocument.wordprocessingml.document"],
  ["a.m3u8", "application/vnd.apple.mpegurl"],
  ["a.flac", "audio/flac"],
  ["a.mkv", "video/x-matroska"],
  ["a.mjs", "text/javascript; charset=utf-8"],
])("%s is %s", async (name, type) => {
  writeFileSync(join(dir, name), "");
  expect((await answerOf(routes(request("GET", `/${name}`)))).header("content-type")).toBe(type);
});

test("Last-Modified is never in the future", async () => {
  writeFileSync(join(dir, "ahead.txt"), "");
  utimesSync(join(dir, "ahead.txt"), new Date(), new Date(Date.now() + 86_400_000));
  const answer = await answerOf(routes(request("GET", "/ahead.txt")));
  expect(Date.parse(answer.header("last-modified"))).toBeLessThanOrEqual(Date.now());
});

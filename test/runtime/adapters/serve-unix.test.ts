import { existsSync, linkSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { websocket } from "routecase";
import { serve } from "routecase/node";
import { expect, onTestFinished, test } from "vitest";
import { open } from "../../support/websocket.ts";
import { head } from "../../support/wire.ts";

const freshPath = () => {
  const folder = mkdtempSync(join(tmpdir(), "routecase-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "app.sock");
};
const listen = async (path, options) => {
  const server = await serve((req) => (req.segments[0] ? websocket({}) : `at ${req.url}`), {
    path,
    ...options,
  });
  onTestFinished(() => server.close());
  return server;
};
const ask = async (path, sent = head("GET", "/", "Connection: close")) => {
  const socket = connect({ path });
  socket.write(sent);
  return (await socket.toArray()).join("");
};

test("it serves on the file, with its time-outs, and close() ends sockets and removes the file", async () => {
  const path = freshPath();
  const server = await listen(path, { timeouts: { idle: 30 } });
  expect([server.url, await ask(path, head("GET", "/"))]).toEqual([
    `unix:${path}`,
    expect.stringMatching(/at http:\/\/localhost\/$/),
  ]);
  const client = await open(`ws+unix:${path}:/socket`);
  await server.close();
  expect([(await client.closed)[0], existsSync(path)]).toEqual([1001, false]);
});

test("the file of a server that was killed is replaced", async () => {
  const [first, left] = [freshPath(), freshPath()];
  const server = await listen(first);
  linkSync(first, left);
  await server.close();
  await listen(left);
  expect(await ask(left)).toContain("200 OK");
});

test("the socket of a running server, and any other file, is left alone", async () => {
  const [busy, file] = [freshPath(), freshPath()];
  await listen(busy);
  writeFileSync(file, "mine");
  for (const path of [busy, file]) await expect(listen(path)).rejects.toMatchObject({ code: "EADDRINUSE" });
  expect([await ask(busy), readFileSync(file, "utf8")]).toEqual([expect.stringContaining("200 OK"), "mine"]);
});

test("a path that cannot be used is said in plain words", async () => {
  await expect(listen(join(freshPath(), "deeper"))).rejects.toThrow("its folder does not exist");
  await expect(listen(freshPath() + "x".repeat(100))).rejects.toThrow("the path of a socket has at most");
  await expect(listen(freshPath(), { port: 0 })).rejects.toThrow("takes the place of port");
});

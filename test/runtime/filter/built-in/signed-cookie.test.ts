import { createHmac } from "node:crypto";
import { request, signedCookie } from "routecase";
import { expect, onTestFinished, test, vi } from "vitest";

const [OLD, NEW] = ["o".repeat(32), "n".repeat(32)];
const user = signedCookie("user", NEW);

const pairOf = async (signed, value, options) =>
  (await signed.set(204, value, options)).header("set-cookie").split(";")[0];
const read = (filter, cookie) => filter.task(request("GET", "/", { headers: cookie ? { cookie } : {} }))();

test.each(["ada", "", "a.b.c", "1.2", "é; 😀\n="])("the value %j comes back", async (value) => {
  expect((await read(user, await pairOf(user, value))).right).toEqual({ user: value });
});

test("the signature is HMAC-SHA-256 of the name, expiry and value", async () => {
  const signature = createHmac("sha256", NEW).update("user=.ada").digest("base64url");
  expect(await pairOf(user, "ada")).toBe(`user=${signature}..ada`);
});

test("a change to any one character is refused", async () => {
  const pair = await pairOf(user, "ada", { maxAge: 600 });
  for (let at = "user=".length; at < pair.length; at++) {
    const changed = pair.slice(0, at) + String.fromCharCode(pair.charCodeAt(at) ^ 1) + pair.slice(at + 1);
    expect((await read(user, changed)).left?.detail, changed).toBe('The cookie "user" is not valid');
  }
});

test("a value signed for another name, or not at all, is refused", async () => {
  const moved = (await pairOf(signedCookie("nick", NEW), "root")).replace("nick", "user");
  for (const pair of [moved, "user=root", "user=..root"])
    expect((await read(user, pair)).left.status).toBe(400);
});

test("an absent cookie is a 400; optional() gives undefined for it and for a forged one", async () => {
  expect((await read(user)).left.detail).toBe('The cookie "user" is required');
  for (const pair of [undefined, "user=root"])
    expect((await read(user.optional(), pair)).right).toStrictEqual({ user: undefined });
});

test("the server holds a client to the expiry", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const pairs = [
    await pairOf(user, "a", { maxAge: 60 }),
    await pairOf(user, "a", { expires: new Date(Date.now() + 60_000) }),
  ];
  const verdicts = () => Promise.all(pairs.map(async (pair) => (await read(user, pair))._tag));
  vi.setSystemTime(Date.now() + 59_000);
  expect(await verdicts()).toEqual(["Right", "Right"]);
  vi.setSystemTime(Date.now() + 2000);
  expect(await verdicts()).toEqual(["Left", "Left"]);
});

test("the first secret signs, and every one verifies", async () => {
  const [both, old] = [signedCookie("user", [NEW, OLD]), await pairOf(signedCookie("user", OLD), "ada")];
  expect([(await read(both, old))._tag, (await read(user, old))._tag]).toEqual(["Right", "Left"]);
  expect(await pairOf(both, "ada")).toBe(await pairOf(user, "ada"));
});

test("it is cleared with the attributes that it is set with", async () => {
  const scoped = signedCookie("user", NEW, { path: "/app" });
  expect((await scoped.set(204, "a")).header("set-cookie")).toContain("; Path=/app; HttpOnly");
  expect(scoped.clear(204).header("set-cookie")).toContain("user=; Max-Age=0; Path=/app");
});

test.each([[undefined], ["short"], [[]], [[NEW, ""]]])("the secret %j is refused at once", (secret) => {
  expect(() => signedCookie("user", secret)).toThrow("at least 32 characters");
});

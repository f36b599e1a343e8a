import { Readable } from "node:stream";
import fc from "fast-check";
import {
  cors,
  logger,
  pipe,
  redirect,
  request,
  requestId,
  secureHeaders,
  setCookie,
  signedCookie,
  sse,
  text,
  withHeaders,
} from "routecase";
import { expect, test } from "vitest";
import { listen } from "../../../support/adapters.ts";
import { dial, head } from "../../../support/wire.ts";

// U+010A and U+010D become line breaks where a character is cut down to its low byte.
const BREAKS = ["\r", "\n", "\r\n", "\r\n\r\n", "\u0085", "\u2028", "\u010d\u010a", "\0", "\v", "%0d%0a"];
const hostile = fc
  .array(fc.constantFrom(...BREAKS, "injected: 1", "data: x", "event: x", "a", " ", "\u001b[2J", "\ud800"))
  .map((pieces) => pieces.join(""));
const SEEDED = { seed: 7, numRuns: 300 };

const ok = () => "ok";
const session = signedCookie("s", "k".repeat(32));

test.each([
  ["a header's value", (value) => text("ok", { headers: { "x-a": value } })],
  ["a header's name", (value) => withHeaders("ok", { [value]: "1" })],
  ["a Response's header", (value) => new Response("ok", { headers: { "x-a": value } })],
  ["a redirect's target", (value) => redirect(`/${value}`)],
  ["a cookie's value", (value) => setCookie("ok", "a", value)],
  ["a cookie's name", (value) => setCookie("ok", value, "1")],
  ["a cookie's path", (value) => setCookie("ok", "a", "1", { path: value })],
  ["a cookie's domain", (value) => setCookie("ok", "a", "1", { domain: value })],
  ["a signed cookie", (value) => session.set("ok", value)],
  ["a request id", (value, req) => requestId({ generate: () => value })(ok)(req)],
  ["a secure header", (value, req) => secureHeaders({ "x-frame-options": value })(ok)(req)],
  ["an exposed header", (value, req) => cors({ origins: "*", expose: [value] })(ok)(req)],
])("a line break in %s never starts a header or the body", async (_place, replyOf) => {
  const values = [
    ...BREAKS.map((gap) => `a${gap}injected: 1`),
    ...fc.sample(hostile, { seed: 7, numRuns: 20 }),
  ];
  const { url } = await listen((req) => replyOf(values[req.segments[0]], req), { onError: () => {} });
  for (const at of values.keys()) {
    const sent = await (await dial(url, head("GET", `/${at}`, "Connection: close"))).closed;
    const [status, ...lines] = sent.slice(0, sent.indexOf("\r\n\r\n")).split(/\r\n|\r|\n/);
    expect(status).toMatch(/^HTTP\/1.1 (200|302|500) /);
    expect(lines.filter((line) => !/^[^\s:]+: /.test(line) || /^(injected|data|event):/.test(line))).toEqual(
      [],
    );
    // Node writes this one after ours, so the head did not end early.
    expect(lines).toContain("Connection: close");
  }
});

test("a request is one line of printable text in the log", () => {
  const property = fc.property(hostile, hostile, hostile, (method, target, id) => {
    const lines = [];
    const routes = pipe(ok, logger({ write: (line) => lines.push(line) }));
    routes(request(method, `/${target}`));
    const accepted = id.replace(/[^\x20-\x7e\x80-\xff]/g, "");
    requestId({ generate: () => accepted })(routes)(request("GET", "/"));
    expect(lines).toEqual([expect.stringMatching(/^[ -~]+$/), expect.stringMatching(/^[ -~]+$/)]);
  });
  fc.assert(property, SEEDED);
});

/** The events that a client finds in a stream, by the rules of the HTML standard. */
const eventsIn = (stream) => {
  const [events, fields] = [[], []];
  for (const line of stream.split(/\r\n|\r|\n/).slice(0, -1)) {
    if (line !== "") fields.push(/^([^:]*):? ?(.*)$/s.exec(line).slice(1));
    else events.push(fields.splice(0));
  }
  return events;
};
const sent = (event) =>
  new Response(sse(Readable.from([event]), { ping: Number.POSITIVE_INFINITY }).body).text();

test("an event's data arrives as one event, with its lines", () =>
  fc.assert(
    fc.asyncProperty(hostile, async (data) => {
      const lines = data.toWellFormed().split(/\r\n|\r|\n/);
      expect(eventsIn(await sent({ data }))).toEqual([lines.map((line) => ["data", line])]);
    }),
    SEEDED,
  ));

test.each(["event", "id"])("an event's %s is one field or an error", (field) =>
  fc.assert(
    fc.asyncProperty(hostile, async (value) => {
      const stream = sent({ [field]: value, data: "d" });
      if (/[\r\n\0]/.test(value)) return void (await expect(stream).rejects.toThrow("line break"));
      expect(eventsIn(await stream)).toEqual([
        [
          [field, value.toWellFormed()],
          ["data", "d"],
        ],
      ]);
    }),
    SEEDED,
  ),
);

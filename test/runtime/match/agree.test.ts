import fc from "fast-check";
import { request } from "routecase";
import { expect, test } from "vitest";
import { observe, tsPatternWays, ways } from "../../support/ways.ts";
import { allGuards, methodName, pathname, plainGuards, requests, tableWith } from "./tables.ts";

const runs = { seed: 20261221, numRuns: Number(process.env.TABLES ?? 150) };

/** A router refuses a case that is evidently hidden, so such cases are dropped until it takes the rest. */
const accepted = ({ cases, closer }) => {
  try {
    ways.router(cases.join("") + closer);
    return cases.join("") + closer;
  } catch (error) {
    const hidden = Number(/case (\d+) .* can never run/.exec(error.message)?.[1]);
    if (!hidden) throw error;
    if (hidden > cases.length) return accepted({ cases, closer: ".otherwise(unmatched)" });
    return accepted({ cases: cases.toSpliced(hidden - 1, 1), closer });
  }
};

const agree = async (expected, actual, sent, view = (seen) => seen) => {
  const statuses = new Set();
  for (const one of sent) {
    const seen = await observe(expected, ...one);
    expect(view(await observe(actual, ...one)), one.slice(0, 2).join(" ")).toEqual(view(seen));
    statuses.add(seen.status);
  }
  return statuses;
};

test("inline, router() and compiled cases give the same answers, values and guard calls", async () => {
  const statuses = new Set();
  const property = fc.asyncProperty(tableWith(allGuards), requests, async (table, sent) => {
    const whole = table.cases.join("") + table.closer;
    for (const status of await agree(ways.inline(whole), ways.compiled(whole), sent)) statuses.add(status);
    const cases = accepted(table);
    await agree(ways.inline(cases), ways.router(cases), sent);
  });
  await fc.assert(property, runs);
  expect([...statuses].sort()).toEqual([200, 204, 400, 401, 403, 404, 405, 406, 500]);
});

test("a case that router() refuses as hidden never runs inline", async () => {
  const property = fc.asyncProperty(tableWith(plainGuards), requests, async (table, sent) => {
    const cases = accepted(table);
    const handled = ({ logged }) => logged.filter(([what]) => what === "handler" || what === "mounted");
    await agree(ways.inline(table.cases.join("") + table.closer), ways.inline(cases), sent, handled);
  });
  await fc.assert(property, runs);
});

test("both matches pick the same case with the same values", async () => {
  const property = fc.asyncProperty(tableWith(plainGuards), requests, async ({ cases, closer }, sent) => {
    const whole = cases.join("") + closer;
    // Under ts-pattern every miss is a 404.
    const picked = ({ status, logged }) => ({
      hit: status === 200,
      logged: logged.filter(([what]) => what !== "custom"),
    });
    await agree(ways.inline(whole), tsPatternWays["ts-pattern"](whole), sent, picked);
  });
  await fc.assert(property, runs);
});

test("ts-pattern's match answers the same once compiled", async () => {
  const guards = [...plainGuards, () => '(req) => query.int("q").required()(req)', () => "async () => false"];
  const property = fc.asyncProperty(tableWith(guards), requests, async ({ cases, closer }, sent) => {
    const [written, compiled] = Object.values(tsPatternWays).map((way) => way(cases.join("") + closer));
    await agree(written, compiled, sent);
  });
  await fc.assert(property, runs);
});

test("find gives the first case that an inline match without guards would run", () => {
  const written = fc.oneof(
    pathname,
    pathname.map((text) => text.replace(/(?<=.)\//, "\\")),
  );
  const asked = fc.array(fc.tuple(methodName, written), { maxLength: 40, size: "max" });
  const property = fc.property(tableWith([() => "() => true"]), asked, ({ cases }, sent) => {
    const plain = cases.map((text, at) =>
      text.replace(/,(?:mount\(|\[?\(values).*/, `,(values) => ({ index: ${at}, values }))`),
    );
    const whole = accepted({ cases: plain, closer: ".otherwise(() => undefined)" });
    const indexes = [...whole.matchAll(/index: (\d+)/g)].map(([, index]) => Number(index));
    const [inline, { find }] = [ways.inline(whole), ways.router(whole)];
    for (const [method, text] of sent) {
      const found = find(method, text);
      const req = request(method, `http://localhost${text}`);
      const expected = req.url.pathname.includes("%E9") ? undefined : inline(req);
      expect(found && { ...found, index: indexes[found.index] }, `${method} ${text}`).toEqual(expected);
    }
  });
  fc.assert(property, runs);
});

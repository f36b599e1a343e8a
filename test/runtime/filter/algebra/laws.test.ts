import fc from "fast-check";
import { filter, filterAsync, GET, json, not, P, path, reject } from "routecase";
import { expect, test } from "vitest";
import { ask, inline } from "../../../support/cases.ts";

let ran = [];

/** Filters that pass or refuse, now or later, and that record when they run. */
const filters = (name) =>
  fc
    .record({
      status: fc.constantFrom(0, 0, 0, 400, 401, 404, 415),
      waits: fc.boolean(),
      wrap: fc.constantFrom("plain", "plain", "plain", "required", "not"),
    })
    .map(({ status, waits, wrap }) => {
      const read = () => {
        ran.push(name);
        return status ? reject(status, name) : { [name]: name };
      };
      const made = waits ? filterAsync(async () => read()) : filter(read);
      return wrap === "required" ? made.required() : wrap === "not" ? not(made) : made;
    });

/** All that can be seen of a guard: the answer, whether the next case is tried, and what ran. */
const observed = async (guard) => {
  ran = [];
  let wentOn = false;
  const next = () => {
    wentOn = true;
    return false;
  };
  const routes = inline([[GET, path()], guard, (values) => json(values)], [P._, next, () => ""]);
  const { status, body } = await ask(routes, "GET", "/");
  return { status, body, wentOn, ran };
};

const holds = (law, ...more) =>
  fc.assert(fc.asyncProperty(filters("a"), filters("b"), filters("c"), ...more, law), {
    seed: 5,
    numRuns: 400,
  });

const expectSame = async (left, right) => {
  expect(await observed(left)).toEqual(await observed(right));
};

test("and is associative", () => holds((a, b, c) => expectSame(a.and(b).and(c), a.and(b.and(c)))));

test("or is associative", () => holds((a, b, c) => expectSame(a.or(b).or(c), a.or(b.or(c)))));

test("or takes the first success, and runs nothing after it", () =>
  holds(async (a, b) => {
    const [first, second, either] = [await observed(a), await observed(b), await observed(a.or(b))];
    if (!first.wentOn) expect(either).toEqual(first);
    else if (!second.wentOn) expect(either).toEqual({ ...second, ran: ["a", "b"] });
    else expect(either.wentOn).toBe(true);
  }));

test("map composes, and mapping with the identity changes nothing", () => {
  const changes = fc.func(fc.record({ n: fc.integer() }));
  return holds(
    async (a, _b, _c, f, g) => {
      const mapped = a.map((values) => f(values)).map((values) => g(values));
      await expectSame(
        mapped,
        a.map((values) => g(f(values))),
      );
      await expectSame(
        a.map((values) => values),
        a,
      );
    },
    changes,
    changes,
  );
});

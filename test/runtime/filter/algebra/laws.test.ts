import fc from "fast-check";
import { Filter, filter, filterAsync, GET, json, not, P, path, pipe, reject } from "routecase";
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

/** A function to a filter whose answer shows what it was given. */
const showing = (next) => (given) => next.map((values) => ({ ...values, given: given.detail ?? given }));

test("flatMap and Filter.of make a monad", () =>
  holds(async (a, b, c) => {
    const [f, g] = [showing(b), showing(c)];
    await expectSame(Filter.of({ n: 1 }).flatMap(f), f({ n: 1 }));
    await expectSame(pipe(a, Filter.flatMap(Filter.of)), a);
    await expectSame(
      a.flatMap(f).flatMap(g),
      a.flatMap((values) => f(values).flatMap(g)),
    );
  }));

test("orElse and Filter.left make a monad of the rejection", () =>
  holds(async (a, b, c) => {
    const [f, g] = [showing(b), showing(c)];
    await expectSame(Filter.left(reject(400, "first")).orElse(f), f(reject(400, "first")));
    await expectSame(pipe(a, Filter.orElse(Filter.left)), a);
    await expectSame(
      a.orElse(f).orElse(g),
      a.orElse((rejection) => f(rejection).orElse(g)),
    );
  }));

test("and, map and tap are what flatMap makes of them, and Filter.of({}) changes no and", () =>
  holds(async (a, b) => {
    const change = (values) => ({ values });
    await expectSame(
      a.and(b),
      a.flatMap((first) => b.map((second) => ({ ...first, ...second }))),
    );
    await expectSame(
      a.map(change),
      a.flatMap((values) => Filter.of(change(values))),
    );
    await expectSame(
      pipe(
        a,
        Filter.tap(() => b),
      ),
      a.flatMap((values) => b.map(() => values)),
    );
    await expectSame(Filter.of({}).and(a).and(Filter.of({})), a);
  }));

test("mapLeft composes, and is what orElse makes of it", () =>
  holds(async (a) => {
    const f = ({ status, detail }) => reject(status + 1, `f ${detail}`);
    const g = ({ detail }) => reject(410, `g ${detail}`);
    await expectSame(
      a.mapLeft(f).mapLeft(g),
      pipe(
        a,
        Filter.mapLeft((rejection) => g(f(rejection))),
      ),
    );
    await expectSame(
      a.mapLeft(f),
      a.orElse((rejection) => Filter.left(f(rejection))),
    );
  }));

/** The source of each part, and a segment of each kind that it takes. */
const PARTS = [
  ['"a"', ["a"]],
  ['"b"', ["b"]],
  ['"7"', ["7"]],
  ['param.string("s#")', ["z", "8", "a", "b", "7"]],
  ['param.int("n#")', ["8", "7"]],
];

const patternOf = (draft) => {
  const parts = draft.chance(0.65)
    ? [draft.pick(PARTS)]
    : [draft.pick([PARTS[0], PARTS[3]]), draft.pick(PARTS)];
  return {
    source: `[GET, path(${parts.map(([part], at) => part.replace("#", at)).join(", ")})]`,
    paths: parts.reduce(
      (all, [, segments]) => all.flatMap((start) => segments.map((segment) => [...start, segment])),
      [[]],
    ),
  };
};

/** Gives expressions for one guard, which may differ though the guard is the same. */
const guardOf = (draft, file) => {
  const name = draft.header();
  if (!name) return undefined;
  const constant = (value) => {
    const held = draft.elsewhere(file, (other) => draft.constant(other, value));
    return () => held;
  };
  return draft.one(
    [
      () => constant(`header.string("${name}")`),
      () => constant(`filter((req) => (req.header("${name}") ? {} : reject(400)))`),
      () => {
        const role = draft.constant(file, "(name) => filter((req) => (req.header(name) ? {} : reject(400)))");
        return () => `${role}("${name}")`;
      },
    ],
    [],
    [() => constant(`pkg.guard("${name}")`), () => () => `pkg.guard("${name}")`],
  );
};

const handlerOf = (draft, file, id) => {
  const seen = `seen("${id}")`;
  const skip = draft.chance(0.12) && draft.header();
  if (skip) {
    return draft.one([
      () => `(_values, req) => (${seen}, req.header("${skip}") ? unmatched(req) : "ok")`,
      () =>
        `async (_values, req) => { ${seen}; const ctx = { req }; await null; if (ctx.req.header("${skip}")) return unmatched(ctx.req); return "ok"; }`,
      () =>
        `(_values, req) => (${seen}, ${draft.constant(file, `(r) => (r.header("${skip}") ? unmatched(r) : 204)`)}(req))`,
    ]);
  }
  return draft.one(
    [
      () => `() => (${seen}, "ok")`,
      () => `async (_values, req) => { ${seen}; try { return req.method; } catch { return 500; } }`,
      () => `documented({ summary: "x" }, () => (${seen}, 204))`,
      () => {
        const name = draft.name("C");
        file.add(
          `class ${name} { #text = "ok"; show(id, req) { seen(id); return this.#text + req.method; } }`,
        );
        const controller = draft.constant(file, `new ${name}()`);
        return draft.pick([
          `(_values, req) => ${controller}.show("${id}", req)`,
          `((show) => (_values, req) => show(req))(${controller}.show.bind(${controller}, "${id}"))`,
        ]);
      },
    ],
    [],
    [() => `pkg.handler(() => ${seen})`, () => `(_values, req) => (${seen}, pkg.reply(req))`],
  );
};

const mountOf = (draft, inner) => {
  const check = draft.chance(0.3) && draft.header();
  return check
    ? `(values, req) => (req.header("${check}") ? mount(${inner})(values, req) : reject(403))`
    : `mount(${inner})`;
};

/** Writes a table, which may mount `inner`, and gives an expression for its routes. */
export const tableOf = (draft, file, inner) => {
  const table = draft.name("t");
  draft.tables.push(table);
  const guard = draft.chance(0.35) ? guardOf(draft, file) : undefined;
  const style = draft.pick(["arrow", "function", "class", "factory", "async", "router", "builder"]);
  const injects = /class|factory|async/.test(style);
  const [auth, mounted] = style === "class" ? ["this.auth", "this.inner"] : ["auth", "deps.inner"];
  const links = [];
  // A router() refuses to start with a case that is evidently hidden, so it gets patterns that differ.
  const literals = [PARTS[1], PARTS[2], PARTS[3]].filter(() => draft.chance(0.7));
  const patterns = /router|builder/.test(style)
    ? literals.map(([part, segments]) => ({
        source: `[GET, path(${part.replace("#", "")})]`,
        paths: segments.map((segment) => [segment]),
      }))
    : Array.from({ length: draft.pick([1, 2, 2, 3]) }, () => patternOf(draft));
  for (const { source, paths } of patterns) {
    const id = draft.name("c");
    const setting =
      style === "builder" && draft.mayBeConfigured && draft.chance(0.4) ? draft.setting() : undefined;
    draft.cases.push({ id, table, paths, existsIn: setting?.holds ?? (() => true) });
    const guarded = guard && draft.chance(0.7) ? `${injects ? auth : guard()}, ` : "";
    links.push({ setting, text: `.with(${source}, ${guarded}${handlerOf(draft, file, id)}) /* ${id} */` });
  }
  if (inner)
    links.push({
      text: `.with([ANY, path("a", rest())], ${mountOf(draft, injects ? mounted : inner)}) /* mount */`,
    });
  if (inner && !/router|builder/.test(style) && draft.chance(0.3)) links.unshift(links.pop());
  links.unshift({
    text: `.with([method("PROBE"), path("${table}")], () => (seen("${table}"), 204)) /* probe */`,
  });
  const end = draft.pick([".otherwise(unmatched)", ".with(P._, unmatched).exhaustive()"]);
  const chain = `\n  ${links.map(({ text }) => text).join("\n  ")}\n  ${end}`;
  const given = [guard?.() ?? "undefined", inner ?? "undefined"];

  if (style === "arrow") return draft.constant(file, `(req) => match(req)${chain}`);
  if (style === "router") return draft.constant(file, `router()${chain}`);
  if (style === "function")
    file.add(`function ${table}(req) { const reply = match(req)${chain}; return reply; }`);
  else if (style === "builder") {
    file.add(`const ${table}Cases = router();`);
    for (const { setting, text } of links)
      file.add(`${setting ? `if (${setting.source}) ` : ""}${table}Cases${text};`);
    file.add(`const ${table} = ${table}Cases${end};`);
  } else if (style === "class") {
    file.add(`class ${table}Base { constructor(protected readonly auth, protected inner) {} }`);
    file.add(`class ${table}Part extends ${table}Base { routes = (req) => match(req)${chain}; }`);
    file.add(`const { routes: ${table} } = new ${table}Part(${given});`);
  } else {
    const waits = style === "async";
    file.add(
      `export const ${table}Factory = ${waits ? "async " : ""}({ auth, ...deps }) => { ${waits ? "await null;" : ""} return (req) => match(req)${chain}; };`,
    );
    file.add(
      `const ${table} = ${waits ? "await " : ""}${table}Factory({ auth: ${given[0]}, inner: ${given[1]} });`,
    );
    draft.others[`${table}.test.ts`] =
      `import { serve } from "routecase/node"; import { ${table}Factory } from "./${file.name}.ts"; serve(await ${table}Factory({}));`;
  }
  return table;
};

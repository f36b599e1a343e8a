// GitHub's REST routes, from the @octokit/openapi package (MIT), and seeded requests for them.
import { readFileSync } from "node:fs";

export const seeded = (seed) => {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
};

export const shuffled = (items, random) => {
  const result = [...items];
  for (let at = result.length - 1; at > 0; at--) {
    const other = random(at + 1);
    [result[at], result[other]] = [result[other], result[at]];
  }
  return result;
};

const everyRoute = () => {
  const file = new URL("../node_modules/@octokit/openapi/generated/api.github.com.json", import.meta.url);
  return Object.entries(JSON.parse(readFileSync(file, "utf8")).paths).flatMap(([path, item]) => {
    // Not every peer takes two params in one segment, or a dash in a name.
    const segments = path.replace("}...{", "}/{").split("/").filter(Boolean);
    const parts = segments.map((text) =>
      text[0] === "{" ? { name: text.slice(1, -1).replace(/-/g, "_") } : text,
    );
    const methods = ["get", "post", "put", "patch", "delete"].filter((name) => item[name]);
    return methods.map((name) => ({ method: name.toUpperCase(), parts }));
  });
};

/** A seeded sample of `size` routes. Literals come before params, so that every router picks the same route. */
export const routesOf = (size) => {
  const all = everyRoute();
  if (size > all.length) throw new Error(`The table has ${all.length} routes, not ${size}`);
  const key = ({ parts }) => parts.map((part) => (part.name ? "~" : part)).join(" ");
  return shuffled(all, seeded(1))
    .slice(0, size)
    .sort((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
};

export const colonPath = ({ parts }) =>
  `/${parts.map((part) => (part.name ? `:${part.name}` : part)).join("/")}`;

/** A route as the source text of a pattern. */
export const patternSource = ({ method, parts }) =>
  `[${method}, path(${parts.map((part) => (part.name ? `param.string("${part.name}")` : `"${part}"`)).join(", ")})]`;

const WORDS = ["octocat", "hello-world", "main", "a", "routecase-labs", "v2", "linguist"];

/** `count` requests, spread evenly over the routes and shuffled, each with values of its own. */
export const requestsFor = (routes, count, seed = 2) => {
  const random = seeded(seed);
  const requests = Array.from({ length: count }, (_, at) => {
    const index = at % routes.length;
    const values = {};
    const segments = routes[index].parts.map((part) => {
      if (!part.name) return part;
      const numeric = /(?:id|number)$/.test(part.name);
      values[part.name] = numeric ? `${random(1e7)}` : `${WORDS[random(WORDS.length)]}${random(1000)}`;
      return values[part.name];
    });
    return { method: routes[index].method, path: `/${segments.join("/")}`, index, values };
  });
  return shuffled(requests, random);
};

/** A string as a socket would give it: flat, never hashed, never seen before. */
export const fresh = (text) => Buffer.from(text, "latin1").toString("latin1");

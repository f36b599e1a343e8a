// The document against programs that are not ours, and against the routes that it describes.
import { createRequire } from "node:module";
import { Validator } from "@seriousme/openapi-schema-validator";
import fc from "fast-check";
import { toFetch } from "routecase";
import { openapi } from "routecase/openapi";
import { expect, test } from "vitest";
import { partsFor, requestOf } from "./requests.ts";
import { shop } from "./shop.ts";

const warnings = [];
const document = await openapi(shop, {
  info: { title: "Shop", version: "1" },
  onWarning: (one) => warnings.push(one),
});
const operations = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, operation]) => [method, path, operation]),
);

// The validator's Ajv knows draft 2020-12.
const require = createRequire(createRequire(import.meta.url).resolve("@seriousme/openapi-schema-validator"));
const ajv = new (require("ajv/dist/2020").default)({ strict: false, validateFormats: false });
const handle = toFetch(shop);

/** Sends a request, checks that its answer is one that the operation lists, and gives the status. */
const send = async (request, { responses }) => {
  const response = await handle(request);
  const { status } = response;
  const listed = responses[status] ?? (status < 400 ? responses.default : responses["4XX"]);
  expect(listed, `${request.url} gave ${status}`).toBeDefined();
  if (listed.content) {
    const { schema } = listed.content[response.headers.get("content-type")];
    ajv.validate({ ...schema, components: document.components }, await response.json());
    expect(ajv.errors).toBeNull();
  }
  return status;
};

test("an independent validator accepts the document, and nothing was left out of it", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  expect(warnings).toEqual([]);
  expect(operations).toHaveLength(24);
});

test.each(operations)(
  "requests generated for %s %s succeed, and fail as listed without a required part",
  async (method, path, operation) => {
    const property = fc.asyncProperty(partsFor(document, operation), async (parts) => {
      expect(await send(requestOf(method, path, parts), operation)).toBeLessThan(300);
      const needed = parts.values.filter(([parameter]) => parameter.required && parameter.in !== "path");
      const lacking = needed.map((one) => ({ values: parts.values.filter((other) => other !== one) }));
      if (operation.security) lacking.push({ credentials: [] });
      if (parts.body[0]?.endsWith("json"))
        lacking.push({ body: [parts.body[0], "7"] }, { body: ["a/b", "{}"] });
      for (const less of lacking) {
        expect(await send(requestOf(method, path, { ...parts, ...less }), operation)).toBeGreaterThan(399);
      }
    });
    await fc.assert(property, { seed: 20261223, numRuns: Number(process.env.TABLES ?? 8) });
  },
);

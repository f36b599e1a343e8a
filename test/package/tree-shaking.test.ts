import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** The files that leave code in the bundle of a program. */
const filesIn = async (contents, platform) => {
  const resolveDir = fileURLToPath(new URL("../..", import.meta.url));
  const { metafile } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    platform,
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
};

const FEATURES =
  /\/(?:bundle|middleware|websocket|openapi|describe|named|client|sse|tree|built-in|schema|parse|node|lambda|files)\/|fp-ts/;

test.each(["browser", "node"])(
  "a hello-world for %s bundles no feature that it does not use",
  async (platform) => {
    const hello = `import { GET, match, path, toFetch, unmatched } from "routecase";
    export default toFetch((req) => match(req).with([GET, path()], () => "Hello").otherwise(unmatched));`;
    const files = await filesIn(hello, platform);
    expect(files).toContain("dist/runtime/adapters/fetch.js");
    expect(files.filter((file) => FEATURES.test(file))).toEqual([]);
  },
);

test("one middleware or filter brings no other", async () => {
  const files = await filesIn('export { cors, header } from "routecase";', "browser");
  expect(files).toContain("dist/runtime/middleware/cors.js");
  expect(files.filter((file) => /compress|csrf|logger|multipart|cookie\.js|body\.js/.test(file))).toEqual([]);
});

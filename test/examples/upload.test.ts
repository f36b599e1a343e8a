import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

const form = (caption, type) => {
  const body = new FormData();
  body.set("caption", caption);
  body.set("photo", new Blob(["pixels"], { type }), "car.png");
  return { body };
};

test("an uploaded photo shows on the form's page, and a bad form is told which field is wrong", async () => {
  const { send } = await startExample("upload");
  expect((await send("POST", "/photos", form("", "image/png"))).body.errors).toMatchObject([
    { field: "caption" },
  ]);
  expect((await send("POST", "/photos", form("a", "text/html"))).body.errors).toMatchObject([
    { field: "photo" },
  ]);

  expect(await send("POST", "/photos", form('"DS"', "image/png"))).toMatchObject({
    status: 303,
    headers: { location: "/" },
  });
  const [, source] = /<img src="(.*?)" alt="&quot;DS&quot;"/.exec((await send("GET", "/")).body);
  expect(await send("GET", source)).toMatchObject({
    body: "pixels",
    headers: { "content-type": "image/png" },
  });
});

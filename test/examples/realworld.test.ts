import { Validator } from "@seriousme/openapi-schema-validator";
import { SignJWT, UnsecuredJWT } from "jose";
import { toFetch } from "routecase";
import { beforeAll, describe, expect, test } from "vitest";
import { routes } from "../../examples/realworld/routes.ts";
import * as schemas from "../../examples/realworld/schemas.ts";

const handle = toFetch(routes);

/** `line` is a method and a path under /api. */
const send = async (line, user, json) => {
  const [method, target] = line.split(" ");
  const headers = {
    "content-type": "application/json",
    ...(user && { authorization: `Token ${user.token}` }),
  };
  const response = await handle(
    new Request(`http://localhost/api${target}`, { method, headers, body: JSON.stringify(json) }),
  );
  const text = await response.text();
  return { status: response.status, ...(text && JSON.parse(text)) };
};

const account = (name) => ({ username: name, email: `${name}@example.com`, password: "long enough" });
const register = async (name) => (await send("POST /users", undefined, { user: account(name) })).user;
const publish = async (user, fields) =>
  (
    await send("POST /articles", user, {
      article: { title: "A title", description: "d", body: "b", ...fields },
    })
  ).article;

/** The answer has this status, and exactly the members of the schema that documents it. */
const expectReply = ({ status, ...body }, wanted, schema) =>
  expect([status, schema.parse(body)]).toEqual([wanted, body]);

const expectError = (answer, status, field, detail) => {
  expectReply(answer, status, schemas.Errors);
  expect(answer.errors[field][0]).toBe(detail);
};

let [ada, bob] = [];
beforeAll(async () => {
  [ada, bob] = await Promise.all([register("ada"), register("bob")]);
});

describe("users", () => {
  test("a new user can log in, and change all of their account", async () => {
    const registered = await send("POST /users", undefined, { user: account("cy") });
    expectReply(registered, 201, schemas.CurrentUser);
    expect(registered.user).toMatchObject({ username: "cy", bio: "", image: "" });

    const changes = { username: "cyd", email: "cyd@example.com", bio: "Hi", image: "a.png" };
    await send("PUT /user", registered.user, { user: { ...changes, password: "another one" } });
    const { user } = await send("POST /users/login", undefined, {
      user: { email: changes.email, password: "another one" },
    });
    expect((await send("GET /user", user)).user).toMatchObject(changes);
    expect((await send("PUT /user", user, { user: { bio: "", image: null } })).user).toMatchObject({
      ...changes,
      bio: "",
      image: "",
    });
  });

  test("a wrong password and an unknown address get the same 401", async () => {
    for (const user of [{ email: ada.email, password: "wrong" }, account("nobody")]) {
      expectError(await send("POST /users/login", undefined, { user }), 401, "credentials", "invalid");
    }
  });

  test("a name or an address that another has is a 422", async () => {
    const taken = "has already been taken";
    expectError(
      await send("POST /users", undefined, { user: { ...account("new"), username: "ada" } }),
      422,
      "username",
      taken,
    );
    expectError(await send("PUT /user", bob, { user: { email: "ADA@example.com" } }), 422, "email", taken);
  });

  test.each([
    ["POST /users", { user: { ...account("x"), username: "" } }, "username", "can't be blank"],
    ["POST /users", { user: { ...account("x"), password: undefined } }, "password", "can't be blank"],
    ["POST /users", { user: { ...account("x"), username: "ada\0" } }, "username", "is invalid"],
    ["POST /users/login", { user: { email: "ada@", password: "x" } }, "email", "is invalid"],
    ["PUT /user", { user: { password: "short" } }, "password", "is too short (minimum is 8 characters)"],
    ["PUT /user", { user: { email: null } }, "email", "can't be blank"],
    ["PUT /user", { user: { id: "1" } }, "user", "needs at least one field"],
    ["POST /articles", { article: { title: "t", description: "d", body: " " } }, "body", "can't be blank"],
    ["GET /articles/feed?limit=abc", undefined, "limit", "must be a number"],
    ["GET /articles?offset=-1", undefined, "offset", "must be at least 0"],
  ])("%s with %j is a 422 that names the field", async (line, json, field, detail) => {
    expectError(await send(line, ada, json), 422, field, detail);
  });
});

describe("guards", () => {
  test.each([
    "GET /user",
    "PUT /user",
    "POST /profiles/ada/follow",
    "DELETE /profiles/ada/follow",
    "GET /articles/feed",
    "POST /articles",
    "PUT /articles/none",
    "DELETE /articles/none",
    "POST /articles/none/favorite",
    "DELETE /articles/none/favorite",
    "POST /articles/none/comments",
    "DELETE /articles/none/comments/1",
  ])("%s needs a token before anything else", async (line) => {
    expectError(await send(line), 401, "token", "is missing");
  });

  test("a token that this server did not sign is a 401, also where none is needed", async () => {
    const sub = JSON.parse(atob(ada.token.split(".")[1])).sub;
    const forged = await new SignJWT({ sub }).setProtectedHeader({ alg: "HS256" }).sign(new Uint8Array(32));
    for (const token of ["nonsense", forged, new UnsecuredJWT({ sub }).encode()]) {
      expectError(await send("GET /articles", { token }), 401, "token", "is invalid");
    }
  });

  test("only its author changes an article or deletes a comment, and only through its own article", async () => {
    const [{ slug }, other] = [await publish(ada), await publish(bob)];
    const { comment } = await send(`POST /articles/${slug}/comments`, ada, { comment: { body: "Mine" } });
    expectError(
      await send(`PUT /articles/${slug}`, bob, { article: { body: "x" } }),
      403,
      "article",
      "forbidden",
    );
    expectError(await send(`DELETE /articles/${slug}`, bob), 403, "article", "forbidden");
    expectError(
      await send(`DELETE /articles/${slug}/comments/${comment.id}`, bob),
      403,
      "comment",
      "forbidden",
    );
    expectError(
      await send(`DELETE /articles/${other.slug}/comments/${comment.id}`, ada),
      404,
      "comment",
      "not found",
    );
    expect((await send(`GET /articles/${slug}/comments`)).comments).toEqual([comment]);
  });

  test("what does not exist is a 404 that says what", async () => {
    expectError(await send("GET /articles/none"), 404, "article", "not found");
    expectError(await send("GET /articles/none/comments"), 404, "article", "not found");
    expectError(await send("POST /profiles/none/follow", ada), 404, "profile", "not found");
    expectReply(await send("PATCH /user", ada), 405, schemas.Errors);
  });
});

describe("articles", () => {
  test("an article is written, changed, favorited, commented on and deleted", async () => {
    const first = await publish(ada, { title: "Café au lait!", tagList: ["tea", "coffee", "tea"] });
    expect(first).toMatchObject({
      slug: expect.stringMatching(/^cafe-au-lait-/),
      tagList: ["coffee", "tea"],
    });
    expect((await send("GET /tags")).tags).toEqual(["coffee", "tea"]);

    const at = `/articles/${first.slug}`;
    const changed = await send(`PUT ${at}`, ada, { article: { body: "New", title: first.title } });
    expectReply(changed, 200, schemas.OneArticle);
    expect(changed.article).toEqual({
      ...first,
      body: "New",
      updatedAt: expect.not.stringContaining(first.updatedAt),
    });

    await send(`POST ${at}/favorite`, bob);
    expect((await send(`POST ${at}/favorite`, bob)).article).toMatchObject({
      favorited: true,
      favoritesCount: 1,
    });
    expect((await send(`GET ${at}`)).article).toMatchObject({ favorited: false, favoritesCount: 1 });
    expect((await send("GET /articles?favorited=bob&tag=tea&author=ada")).articlesCount).toBe(1);
    expect((await send(`DELETE ${at}/favorite`, bob)).article.favoritesCount).toBe(0);

    const posted = await send(`POST ${at}/comments`, bob, { comment: { body: "One" } });
    expectReply(posted, 200, schemas.OneComment);
    await send(`POST ${at}/comments`, bob, { comment: { body: "Two" } });
    expect(await send(`DELETE ${at}/comments/${posted.comment.id}`, bob)).toEqual({ status: 204 });
    expect((await send(`GET ${at}/comments`)).comments.map(({ body }) => body)).toEqual(["Two"]);

    const { slug } = (await send(`PUT ${at}`, ada, { article: { title: "Feed" } })).article;
    expect(slug).toMatch(/^feed-/);
    await send(`POST /articles/${slug}/favorite`, bob);
    expect(await send(`DELETE /articles/${slug}`, ada)).toEqual({ status: 204 });
    expect([(await send(`GET /articles/${slug}`)).status, (await send("GET /tags")).tags]).toEqual([404, []]);
  });

  test("the feed has the articles of those who are followed, the newest first, in pages", async () => {
    const dee = await register("dee");
    const slugs = [(await publish(dee)).slug, (await publish(dee)).slug];
    expect((await send("GET /articles/feed", ada)).articlesCount).toBe(0);
    expectReply(await send("POST /profiles/dee/follow", ada), 200, schemas.OneProfile);
    expect((await send("GET /profiles/dee")).profile.following).toBe(false);

    const page = await send("GET /articles/feed?limit=1&offset=1", ada);
    expectReply(page, 200, schemas.ArticleList);
    expect(page).toMatchObject({
      articlesCount: 2,
      articles: [{ slug: slugs[0], author: { following: true } }],
    });
    expect((await send("DELETE /profiles/dee/follow", ada)).profile.following).toBe(false);
    expect((await send("GET /articles/feed", ada)).articles).toEqual([]);
  });
});

test("its OpenAPI document is valid, and has the 19 operations of the specification", async () => {
  const document = await (await handle(new Request("http://localhost/docs/openapi.json"))).json();
  expect(Object.values(document.paths).flatMap(Object.keys)).toHaveLength(19);
  expect(JSON.stringify(document)).not.toContain("problem+json");
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});

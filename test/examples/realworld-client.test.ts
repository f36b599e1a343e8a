// test/types compiles this file too, so each call and each member that is read has been type-checked.
import { toFetch } from "routecase";
import { client } from "routecase/client";
import { expect, test } from "vitest";
import { routes } from "../../examples/realworld/routes.ts";

const fetch = toFetch(routes);
const anyone = client<typeof routes>("http://localhost", { fetch });

const signUp = async (username: string) => {
  const user = { username, email: `${username}@client.example`, password: "long enough" };
  const got = await anyone("POST /api/users", { json: { user } });
  if (!got.ok) throw new Error(await got.text());
  const headers = { authorization: `Token ${(await got.json()).user.token}` };
  return client<typeof routes>("http://localhost", { fetch, headers });
};

test("an article is written, found, discussed and deleted through the typed client", async () => {
  const username = "å/b?#";
  const [author, reader] = [await signUp(username), await signUp("client-reader")];
  const article = { title: "Typed", description: "d", body: "b", tagList: ["a&b=c"] };
  const written = await author("POST /api/articles", { json: { article } });
  if (written.status !== 201) throw new Error(await written.text());
  const params = { slug: (await written.json()).article.slug };

  const listed = await anyone("GET /api/articles", { query: { tag: "a&b=c", limit: 1 } });
  expect(listed.ok && (await listed.json()).articles.map(({ slug }) => slug)).toEqual([params.slug]);

  await reader("POST /api/profiles/{username}/follow", { params: { username } });
  const feed = await reader("GET /api/articles/feed");
  expect(feed.ok && (await feed.json()).articles[0]?.author).toMatchObject({ username, following: true });

  const said = await reader("POST /api/articles/{slug}/comments", {
    params,
    json: { comment: { body: "Hi" } },
  });
  if (!said.ok) throw new Error(await said.text());
  const comment = { params: { ...params, id: (await said.json()).comment.id } };
  const statuses = [
    await author("DELETE /api/articles/{slug}/comments/{id}", comment),
    await reader("DELETE /api/articles/{slug}/comments/{id}", comment),
    await anyone("DELETE /api/articles/{slug}", { params }),
    await reader("DELETE /api/articles/{slug}", { params }),
    await author("DELETE /api/articles/{slug}", { params }),
    await anyone("GET /api/articles/{slug}", { params }),
    // @ts-expect-error An article needs a description and a body.
    await author("POST /api/articles", { json: { article: { title: "Untyped" } } }),
  ].map(({ status }) => status);
  expect(statuses).toEqual([403, 204, 401, 403, 204, 404, 422]);
});

import { expect, test } from "vitest";
import { startExample } from "../support/example.ts";

test("nested routers get the organization, the team and the user, and admit only members", async () => {
  const { send } = await startExample("orgs");
  const ada = { token: "ada-token" };
  expect((await send("GET", "/orgs", ada)).body).toEqual([1]);
  expect((await send("GET", "/orgs/1", ada)).body).toEqual({ orgId: 1 });
  expect((await send("GET", "/orgs/1/teams/red/members/bob", ada)).body).toEqual({
    orgId: 1,
    team: "red",
    member: "bob",
    askedBy: "ada",
  });
  expect((await send("GET", "/orgs/1/teams/red")).status).toBe(401);
  expect((await send("GET", "/orgs/2/teams/red", ada)).status).toBe(403);
  expect((await send("PUT", "/orgs/1/teams/red", ada)).status).toBe(405);
});
